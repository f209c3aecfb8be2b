//! The one writer of HTML and SVG. Tags and attribute names are constants and all else is escaped, so users' text
//! cannot become markup.

use std::fmt::{Display, Write};

use crate::report::{Id, Style};

#[derive(Default)]
pub struct Markup {
    out: String,
    open: Vec<&'static str>,
    /// The last start tag still lacks its `>`, so it can take attributes.
    in_tag: bool,
}

impl Markup {
    pub fn open(&mut self, tag: &'static str) -> &mut Self {
        self.end_start_tag();
        self.out.push('<');
        self.out.push_str(tag);
        self.open.push(tag);
        self.in_tag = true;
        self
    }

    /// Adds an attribute to the element just opened.
    pub fn attr(&mut self, name: &'static str, value: impl Display) -> &mut Self {
        self.attr_dyn(name, &value)
    }

    fn attr_dyn(&mut self, name: &'static str, value: &dyn Display) -> &mut Self {
        debug_assert!(self.in_tag, "`{name}` comes after the element's content");
        self.out.extend([" ", name, "=\""]);
        // Writing to a string cannot fail.
        let _ = write!(Escaped(&mut self.out), "{value}");
        self.out.push('"');
        self
    }

    /// Adds those of `classes` that are not empty.
    pub fn class(&mut self, classes: &[&str]) -> &mut Self {
        let classes: Vec<_> = classes.iter().copied().filter(|class| !class.is_empty()).collect();
        if classes.is_empty() { self } else { self.attr("class", classes.join(" ")) }
    }

    /// Names the element for the page, which lights by `data-id` and `data-related` and answers clicks on `data-asks`.
    pub fn identify(&mut self, id: Option<Id>, related: &[Id], has_reason: bool) -> &mut Self {
        if let Some(id) = id {
            self.attr("data-id", id);
            if has_reason {
                self.attr("data-asks", "").attr("tabindex", -1);
            }
        }
        if !related.is_empty() {
            self.attr("data-related", related.iter().map(Id::to_string).collect::<Vec<_>>().join(" "));
        }
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        self.end_start_tag();
        let _ = Escaped(&mut self.out).write_str(text);
        self
    }

    /// Adds our own constant markup, such as a doctype or a style sheet.
    pub fn constant(&mut self, markup: &'static str) -> &mut Self {
        self.end_start_tag();
        self.out.push_str(markup);
        self
    }

    /// Closes the innermost open element.
    pub fn close(&mut self) -> &mut Self {
        self.end_start_tag();
        if let Some(tag) = self.open.pop().filter(|tag| !matches!(*tag, "br" | "col" | "input" | "meta")) {
            self.out.extend(["</", tag, ">"]);
        }
        self
    }

    /// Closes whatever is open.
    pub fn finish(mut self) -> String {
        while !self.open.is_empty() {
            self.close();
        }
        self.out
    }

    fn end_start_tag(&mut self) {
        if std::mem::take(&mut self.in_tag) {
            self.out.push('>');
        }
    }
}

struct Escaped<'a>(&'a mut String);

impl Write for Escaped<'_> {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        for c in text.chars() {
            match c {
                '&' => self.0.push_str("&amp;"),
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '"' => self.0.push_str("&quot;"),
                '\n' | '\t' => self.0.push(c),
                // XML forbids control characters, so their pictures stand in: ␀, ␍, ␛.
                '\0'..' ' => self.0.extend(char::from_u32(0x2400 + c as u32)),
                '\u{fffe}' | '\u{ffff}' => self.0.push(char::REPLACEMENT_CHARACTER),
                _ => self.0.push(c),
            }
        }
        Ok(())
    }
}

/// The CSS class of a style; the colours are in `style/theme.css`.
pub fn class_of(style: Style) -> &'static str {
    const TINTS: [&str; 8] = ["tint-0", "tint-1", "tint-2", "tint-3", "tint-4", "tint-5", "tint-6", "tint-7"];
    match style {
        Style::Plain => "",
        Style::Terminal => "terminal",
        Style::Nonterminal => "nonterminal",
        Style::State => "state",
        Style::Shift => "shift",
        Style::Reduce => "reduce",
        Style::Good => "good",
        Style::Bad => "bad",
        Style::Notice => "notice",
        Style::Dim => "dim",
        Style::Struck => "struck",
        Style::Strong => "strong",
        Style::Code => "code",
        Style::Keyword => "keyword",
        Style::Subscript => "sub",
        Style::Superscript => "sup",
        Style::Tint(number) => TINTS[usize::from(number) % TINTS.len()],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_attributes_stay_text() {
        let mut markup = Markup::default();
        markup.open("p").attr("title", "\"><b>").text("<script>&\0").open("br").close();
        assert_eq!(markup.finish(), "<p title=\"&quot;&gt;&lt;b&gt;\">&lt;script&gt;&amp;␀<br></p>");
    }
}
