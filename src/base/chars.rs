//! Characters that word processors, PDFs and web pages leave in pasted text.

pub const BYTE_ORDER_MARK: char = '\u{feff}';

pub fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Takes no room on screen, so a reader treats it as absent: zero-width spaces, soft hyphens, direction marks.
pub fn is_invisible(c: char) -> bool {
    matches!(
        c,
        BYTE_ORDER_MARK | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}'
    )
}

/// Looks like a space within a line, no-break spaces included.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() && !is_line_end(c)
}

/// A blank, or a character that takes no room.
pub fn is_layout(c: char) -> bool {
    is_blank(c) || is_invisible(c)
}

/// The ASCII character that a typeset one stands for: curly quotes, dashes, full-width and mathematical forms.
pub fn ascii_look_alike(c: char) -> Option<char> {
    let offset_from =
        |first: char, ascii: u8, period: u32| char::from(ascii + ((c as u32 - first as u32) % period) as u8);
    Some(match c {
        '‘' | '’' | '‚' | '′' | 'ʹ' | 'ʼ' | '´' => '\'',
        '“' | '”' | '„' => '"',
        '‐' | '‑' | '‒' | '–' | '—' | '―' | '−' => '-',
        '∣' | '│' | '¦' | 'ǀ' | '⏐' => '|',
        '∗' | '⁎' | '﹡' => '*',
        '∕' | '⁄' => '/',
        '∶' => ':',
        'ˆ' => '^',
        '∼' | '˜' => '~',
        'ℎ' => 'h',
        '！'..='～' => offset_from('！', b'!', 94),
        '\u{1d400}'..='\u{1d6a3}' => match offset_from('\u{1d400}', 0, 52) as u8 {
            capital @ 0..26 => char::from(b'A' + capital),
            small => char::from(b'a' + small - 26),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => offset_from('\u{1d7ce}', b'0', 10),
        _ => return None,
    })
}

/// Word and PowerPoint keep characters of the Symbol and Wingdings fonts in a private range, by their codes there.
pub fn symbol_font(c: char) -> char {
    match (c as u32 & 0xff) as u8 {
        0xae | 0xe0 | 0xe8 => '→',
        0xde => '⇒',
        0x65 => 'ε',
        0x6c => 'λ',
        0x4c => 'Λ',
        0xce => '∈',
        0xc6 => '∅',
        0x46 | 0x66 | 0x6a => 'φ',
        0x61 => 'α',
        0x62 => 'β',
        0x67 => 'γ',
        0x64 => 'δ',
        0x53 | 0xe5 => 'Σ',
        0xc8 => '∪',
        0xa2 => '\'',
        0xbd | 0xe7 | 0xea | 0xef | 0xf4 | 0xf7 | 0xfa => '|',
        0xbe => '-',
        0xe1 => '⟨',
        0xf1 => '⟩',
        0xb4 => '×',
        0xad => '↑',
        0xd9 => '∧',
        0xda => '∨',
        0xb7 | 0xa7 | 0xd8 | 0xfc | 0x76 | 0x71 | 0x6e => '•',
        byte @ (b' ' | b'!' | b'#' | b'%' | b'&' | b'('..=b'?' | b'[' | b']' | b'_' | b'{'..=b'}') => char::from(byte),
        _ => c,
    }
}

/// An arrow that points right, in any of the shapes that slides and books use.
pub fn is_arrow(c: char) -> bool {
    matches!(c, '→' | '⟶' | '⇒' | '⟹' | '↦' | '⟼' | '⇾' | '⇢' | '⇨' | '⭢' | '⮕' | '￫')
        || matches!(c, '➔' | '➙'..='➡' | '🠂' | '🠆' | '🡒' | '🡢' | '🡪' | '🡺')
}

/// One of the glyphs that books and slides print for the empty string.
pub fn is_epsilon(c: char) -> bool {
    matches!(
        c,
        'ε' | 'ϵ'
            | 'ɛ'
            | 'Ɛ'
            | 'ℇ'
            | 'є'
            | 'Є'
            | 'ԑ'
            | '∈'
            | '∊'
            | '€'
            | 'λ'
            | 'Λ'
            | '𝜀'
            | '𝜖'
            | '𝛆'
            | '𝛜'
            | '𝜺'
            | '𝝐'
            | '𝜆'
            | '\u{f065}'
    )
}

/// A character as a message names it: `x`, or with its code point where the eye cannot tell.
pub fn describe(c: char) -> String {
    match c {
        ' ' => "a space".to_owned(),
        _ if c.is_ascii_graphic() => format!("`{c}`"),
        _ if c.is_control() || c.is_whitespace() || is_invisible(c) => {
            format!("the invisible character U+{:04X}", c as u32)
        }
        _ => format!("`{c}` (U+{:04X})", c as u32),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typeset_letters_and_marks_have_ascii_forms() {
        let plain: Option<String> = "𝐸𝑖𝐳𝟐（’–∣".chars().map(ascii_look_alike).collect();
        assert_eq!(plain.as_deref(), Some("Eiz2('-|"));
        assert_eq!(ascii_look_alike('é'), None);
    }
}
