//! A drawing as a TikZ picture, laid out as in the page, in a document of its own size.

use super::tex::{self, TextMode};
use super::theme;
use crate::base::{Diagnostic, Limit};
use crate::render::drawing::{Arrow, Figure, FigureKind, Line, Outline, Point, Role, Scene, Tenths, is_straight};
use crate::render::markup::class_of;
use crate::report::{Id, Style};

/// TeX has no larger number.
const PIXELS: Limit = Limit { max: 16_000, unit: "pixels across a TikZ picture", help: "Export it as SVG or DOT." };
const POINTS_PER_PIXEL: f64 = 0.75;

const STYLES: &str = r"\begin{tikzpicture}[x=0.75pt, y=-0.75pt, color=ink, line width=0.7pt,
  every node/.style={inner sep=0pt, anchor=base, font=\ttfamily},
  item/.style={anchor=base west, font=\ttfamily\small}, note/.style={text=muted, font=\ttfamily\scriptsize},
  state/.style={draw}, box/.style={draw=muted}, word/.style={}, arrow/.style={-{Stealth[length=6.5pt]}},
  branch/.style={draw=muted}, strong/.style={very thick}, faint/.style={draw=muted, dashed},
  lit/.style={draw=lit-edge, line width=1.6pt}]
";

pub fn document(scene: &Scene, highlights: &[Id]) -> Result<String, Diagnostic> {
    let size = scene.size();
    PIXELS.check(size.x.max(size.y) as usize)?;
    let mut writer = TikzWriter { out: String::new(), shift: scene.shift(), highlights };
    scene.arrows.iter().for_each(|arrow| writer.arrow(arrow));
    scene.figures.iter().for_each(|figure| writer.figure(figure));
    scene.arrows.iter().flat_map(|arrow| &arrow.label).for_each(|line| writer.line(line, Style::Plain));
    let mut page = size;
    if let Some(part) = &scene.part {
        page = Point { x: size.x.max(Role::Note.width(&part.into())), y: size.y + 20.0 };
        let at = Point { x: page.x / 2.0, y: size.y + 8.0 };
        writer.out += &format!("\\node[note] at ({at}) {{{}}};\n", tex::escape(part, TextMode::Fixed));
    }
    let paper = |pixels: f64| Tenths(pixels * POINTS_PER_PIXEL + 16.0);
    let mut out = String::from("\\documentclass{article}\n");
    out += &format!("\\usepackage[papersize={{{}pt,{}pt}}, margin=6pt]{{geometry}}\n", paper(page.x), paper(page.y));
    out += "\\usepackage{tikz}\n\\usetikzlibrary{arrows.meta}\n";
    out += tex::PREAMBLE;
    out.extend(colours(&writer.out));
    out += "\\pagestyle{empty}\n\\begin{document}\n\\noindent\n";
    Ok(format!(
        "{out}{STYLES}\\useasboundingbox (0,0) rectangle ({page});\n{}\\end{{tikzpicture}}\n\\end{{document}}\n",
        writer.out
    ))
}

/// Defines those of the page's colours that the picture names.
fn colours(picture: &str) -> impl Iterator<Item = String> {
    let names = theme::THEME.split("--").filter_map(|rest| Some(rest.split_once(':')?.0));
    names.filter(|name| STYLES.contains(name) || picture.contains(name)).filter_map(|name| {
        let hex = theme::value(name)?.strip_prefix('#')?.to_uppercase();
        Some(format!("\\definecolor{{{name}}}{{HTML}}{{{hex}}}\n"))
    })
}

fn text_colour(style: Style) -> Option<&'static str> {
    use Style::*;
    match style {
        Terminal | Nonterminal | Shift | Reduce | Good | Bad | Notice => Some(class_of(style)),
        Dim | Struck => Some("muted"),
        _ => None,
    }
}

struct TikzWriter<'a> {
    out: String,
    shift: Point,
    highlights: &'a [Id],
}

impl TikzWriter<'_> {
    /// TikZ options for an outline or an edge.
    fn stroke(&self, base: &str, style: Style, ids: &[Id]) -> String {
        use Style::*;
        match style {
            _ if ids.iter().any(|id| self.highlights.contains(id)) => format!("{base}, lit"),
            Shift | Reduce => format!("{base}, draw={}", class_of(style)),
            Good | Bad | Notice => format!("{base}, strong, draw={}", class_of(style)),
            Strong if base != "word" => format!("{base}, strong"),
            Dim | Struck if base != "word" => format!("{base}, faint"),
            _ => base.to_owned(),
        }
    }

    fn arrow(&mut self, arrow: &Arrow) {
        let options = self.stroke(if arrow.head.is_some() { "arrow" } else { "branch" }, arrow.style, &arrow.ids);
        self.out += &format!("\\draw[{options}] ({})", arrow.curve.start() + self.shift);
        for &cubic in &arrow.curve.0 {
            let [_, first, second, end] = cubic.map(|point| point + self.shift);
            self.out += &match is_straight(cubic) {
                true => format!(" -- ({end})"),
                false => format!(" .. controls ({first}) and ({second}) .. ({end})"),
            };
        }
        self.out.extend(arrow.head.map(|[tip, ..]| format!(" -- ({})", tip + self.shift)));
        self.out += ";\n";
    }

    fn figure(&mut self, figure: &Figure) {
        use Style::*;
        let base = match figure.kind {
            FigureKind::State => "state",
            FigureKind::Box => "box",
            FigureKind::Word => "word",
        };
        let stroke = self.stroke(base, figure.style, figure.id.as_slice());
        let fill = match figure.style {
            Tint(_) => format!(", fill={}", class_of(figure.style)),
            Shift | Reduce | Good | Bad | Notice => format!(", fill={}-soft", class_of(figure.style)),
            _ => String::new(),
        };
        if stroke != "word" || !fill.is_empty() {
            self.outline(&(stroke + &fill), figure.outline);
        }
        if let Some(y) = figure.shaded_from {
            let inner = figure.outline.grown(-2.0);
            self.outline("fill=shade", Outline::around(&[Point { y, ..inner.top_left() }, inner.bottom_right()]));
        }
        if figure.double {
            self.outline(base, figure.outline.grown(-3.5));
        }
        figure.lines.iter().for_each(|line| self.line(line, figure.style));
    }

    fn outline(&mut self, options: &str, outline: Outline) {
        let Outline { centre, half, radius } = outline;
        self.out += &if half.x.max(half.y) <= radius {
            format!("\\path[{options}] ({}) circle[radius={}];\n", centre + self.shift, Tenths(radius))
        } else {
            let (from, to) = (outline.top_left() + self.shift, outline.bottom_right() + self.shift);
            let corners = Tenths((radius * POINTS_PER_PIXEL - 0.1).max(0.0));
            format!("\\path[{options}, rounded corners={corners}pt] ({from}) rectangle ({to});\n")
        };
    }

    /// `style` is that of the node in which the line stands.
    fn line(&mut self, line: &Line, style: Style) {
        let options = match line.role {
            Role::Item => "[item]",
            Role::Note => "[note]",
            Role::Name | Role::Heading | Role::Label => "",
        };
        let text = if style == Style::Struck { line.text.clone().styled(style) } else { line.text.clone() };
        let at = line.at + self.shift + Point { x: 0.0, y: line.role.font_size() * 0.28 };
        self.out +=
            &format!("\\node{options} at ({at}) {{{}}};\n", tex::lines(&text, TextMode::Fixed, text_colour).concat());
    }
}
