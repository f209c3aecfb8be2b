//! Text, tables and strips as HTML, for the page and the worked record. `style/panels.css` sets them.

mod table;

pub use table::{Extent, Viewport, table_window};

use super::markup::{Markup, class_of};
use crate::report::{Body, Piece, Strip, Style, Text};

/// Writes `text` as inline elements.
pub fn text(out: &mut Markup, text: &Text) {
    pieces(out, &text.pieces);
}

pub fn text_string(content: &Text) -> String {
    let mut out = Markup::default();
    text(&mut out, content);
    out.finish()
}

/// A message whose quoted text stands between backticks.
pub fn message(message: &str) -> Text {
    let parts: Vec<_> = message.split('`').collect();
    if parts.len() % 2 == 0 {
        return message.into();
    }
    let styles = [Style::Plain, Style::Code].into_iter().cycle();
    Text::join(parts.into_iter().zip(styles).map(|(part, style)| style.of(part)), "")
}

/// Writes all of a table, or prose, strips or fixed-width text. Graphs and trees are `drawing`'s.
pub fn whole(out: &mut Markup, body: &Body) {
    match body {
        Body::Table(table) => table::whole(out, table),
        Body::Prose(paragraphs) => {
            out.open("div").attr("class", "prose");
            for paragraph in paragraphs {
                text(out.open("p"), paragraph);
                out.close();
            }
            out.close();
        }
        Body::Strips(rows) => {
            out.open("div").attr("class", "strips");
            rows.iter().for_each(|row| strip(out, row));
            out.close();
        }
        Body::Verbatim(content) | Body::Console { text: content, .. } => {
            // HTML drops a line end that directly follows `<pre>`.
            text(out.open("pre").attr("class", "verbatim").open("samp"), content);
            out.close().close();
        }
        Body::Graph(_) | Body::Tree(_) => {}
    }
}

fn strip(out: &mut Markup, strip: &Strip) {
    text(out.open("div").attr("class", "strip-label"), &strip.label);
    out.close().open("div").attr("class", "strip");
    for (index, cell) in strip.cells.iter().enumerate() {
        let pointed_at = strip.pointer == Some(index);
        out.open("span").class(&["box", class_of(cell.style), if pointed_at { "pointer" } else { "" }]);
        if pointed_at {
            out.attr("aria-current", true).attr("data-focus", "");
        }
        text(out.identify(cell.id, &[], cell.has_reason), &cell.text);
        out.close();
        if pointed_at {
            out.open("span").attr("class", "spoken").text(&format!(" ({}) ", strip.pointer_name)).close();
        }
    }
    out.close();
}

fn pieces(out: &mut Markup, pieces: &[Piece]) {
    // Neighbours that are one thing, such as I with its subscript, share one element.
    let same_thing = |a: &Piece, b: &Piece| a.id == b.id && a.offer == b.offer && (a.id.is_some() || a.offer.is_some());
    for thing in pieces.chunk_by(same_thing) {
        let first = &thing[0];
        match (&first.offer, thing) {
            (Some(offer), [only]) if only.text.is_empty() => {
                out.open("button").attr("class", "offer").attr("data-go", offer.encode()).text(&offer.label).close();
                continue;
            }
            (Some(offer), _) => {
                out.open("button").attr("class", "link").attr("data-go", offer.encode()).attr("title", &offer.label)
            }
            (None, [only]) => {
                styled(out, only, true);
                continue;
            }
            (None, _) => out.open("span"),
        };
        out.identify(first.id, &[], first.has_reason && first.offer.is_none());
        thing.iter().for_each(|piece| styled(out, piece, false));
        out.close();
    }
}

fn styled(out: &mut Markup, piece: &Piece, identified: bool) {
    let id = piece.id.filter(|_| identified);
    let tag = match piece.style {
        Style::Plain if id.is_none() => {
            out.text(&piece.text);
            return;
        }
        Style::Subscript => "sub",
        Style::Superscript => "sup",
        Style::Struck => "s",
        _ => "span",
    };
    out.open(tag).class(&[class_of(piece.style)]).identify(id, &[], piece.has_reason).text(&piece.text).close();
}
