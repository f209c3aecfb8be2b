//! A drawing as an SVG file that needs nothing else.

use super::plain::plain;
use super::theme;
use crate::render::drawing::{Role, Scene, Tenths, svg_contents};
use crate::render::markup::Markup;
use crate::report::{Id, Text};

pub fn document(title: &Text, scene: &Scene, highlights: &[Id]) -> String {
    const CAPTION_HEIGHT: f64 = 24.0;
    let mut size = scene.size();
    if let Some(part) = &scene.part {
        size.x = size.x.max(Role::Note.width(&part.into()).ceil() + CAPTION_HEIGHT);
        size.y += CAPTION_HEIGHT;
    }
    let (width, height) = (Tenths(size.x), Tenths(size.y));
    let mut out = Markup::default();
    out.constant("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.open("svg").attr("xmlns", "http://www.w3.org/2000/svg").attr("xml:space", "preserve").attr("class", "drawing");
    out.attr("width", &width).attr("height", &height).attr("viewBox", format_args!("0 0 {width} {height}"));
    out.attr("role", "img").open("title").text(&plain(title)).close().open("desc").text(&scene.description).close();
    out.open("style").text(&theme::resolved(&theme::without_comments(theme::DRAWING))).close();
    out.open("rect").attr("class", "plate").attr("width", &width).attr("height", &height).close();
    svg_contents(&mut out, scene, highlights);
    if let Some(part) = &scene.part {
        out.open("text").attr("class", "aside").attr("x", Tenths(size.x / 2.0));
        out.attr("y", Tenths(size.y - CAPTION_HEIGHT / 2.0)).text(part).close();
    }
    out.finish() + "\n"
}
