//! Text for pdfLaTeX, using only Computer Modern and the AMS symbols, which every installation has.

use crate::report::{Style, Text};

/// What a preamble needs for the text written here.
pub const PREAMBLE: &str = r"\usepackage{amssymb}
\newcommand{\ascii}[1]{{\normalfont\ttfamily\symbol{#1}}}
\newcommand{\codepoint}[1]{{\fboxsep=1pt\fbox{\normalfont\tiny U+#1}}}
\newcommand{\struck}[1]{{\sbox0{#1}\leavevmode\rlap{\rule[.5ex]{\wd0}{.4pt}}\usebox0}}
";

/// Each character, then what sets it in mathematics.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa
λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma
Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega →\rightarrow ←\leftarrow ↑\uparrow ↓\downarrow
↔\leftrightarrow ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↦\mapsto ⟶\longrightarrow ↵\hookleftarrow ⏎\hookleftarrow
↩\hookleftarrow ⇥\rightarrow\!| •\bullet ·\cdot ⋅\cdot ∘\circ ◦\circ ○\circ ●\bullet ∅\emptyset ∪\cup ∩\cap ∈\in ∉\notin
⊂\subset ⊆\subseteq ⊃\supset ⊇\supseteq ∖\setminus ≤\leq ≥\geq ≠\neq ≡\equiv ≈\approx ⋖\lessdot ⋗\gtrdot ≐\doteq ×\times
÷\div ±\pm −- ∗* ∞\infty ¬\neg ∧\wedge ∨\vee ⊢\vdash ⊣\dashv ⊥\bot ⊤\top ∀\forall ∃\exists ⟨\langle ⟩\rangle ‹\langle
›\rangle «\ll »\gg …\ldots ⋯\cdots ⋮\vdots ′{}' ″{}'' ✓\checkmark ✔\checkmark ✗\times ✘\times ✕\times △\triangle
▲\blacktriangle ▼\blacktriangledown ▶\blacktriangleright ▸\blacktriangleright ◀\blacktriangleleft ◂\blacktriangleleft
▷\triangleright □\square ■\blacksquare ◇\lozenge ★\bigstar †\dagger §\S °{}^\circ ␣\sqcup │| ∣| ‖\| ─- ⊕\oplus ⁺{}^+
⁻{}^- ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7 ⁸{}^8 ⁹{}^9 ⁿ{}^n ᵐ{}^m ⁱ{}^i ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5
₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9 ᵢ{}_i ⱼ{}_j ₙ{}_n –\textrm{--} —\textrm{---} ‘\textrm{`} ’\textrm{'} “\textrm{``} ”\textrm{''}";

/// Letters that LaTeX builds from UTF-8 in any font encoding.
const ACCENTED: &str =
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĀāĂăĆćČčĎďĒēĚěĞğĪīıŃńŇňŌōŒœŘřŚśŞşŠšŤťŪūŮůŹźŽž";

/// Where the text will stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TextMode {
    /// In a roman table.
    Roman,
    /// In a paragraph, which may break inside a long word.
    Wrapped,
    /// Where all is typewriter type already, and blanks count.
    Fixed,
}

/// Each line of `text`. `colour` names the colour of a style, if it has one.
pub fn lines(text: &Text, mode: TextMode, colour: fn(Style) -> Option<&'static str>) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for run in text.pieces.chunk_by(|left, right| left.style == right.style) {
        let words: String = run.iter().map(|piece| piece.text.as_str()).collect();
        for (index, part) in words.split('\n').enumerate() {
            if index > 0 {
                lines.push(std::mem::take(&mut line));
            }
            let escaped = escape(part, mode);
            line += &match (part.trim().is_empty(), colour(run[0].style)) {
                (true, _) => escaped,
                (false, Some(colour)) => {
                    format!(r"\textcolor{{{colour}}}{{{}}}", styled(escaped, run[0].style, mode))
                }
                (false, None) => styled(escaped, run[0].style, mode),
            };
        }
    }
    lines.push(line);
    lines
}

fn styled(escaped: String, style: Style, mode: TextMode) -> String {
    let command = match style {
        Style::Subscript => "textsubscript",
        Style::Superscript => "textsuperscript",
        Style::Struck => "struck",
        Style::Nonterminal => "textit",
        // Computer Modern has no bold typewriter type.
        _ if mode == TextMode::Fixed => return escaped,
        Style::Terminal | Style::Code | Style::Keyword => "texttt",
        Style::Strong | Style::Bad => "textbf",
        _ => return escaped,
    };
    format!(r"\{command}{{{escaped}}}")
}

pub fn escape(words: &str, mode: TextMode) -> String {
    /// TeX reads its input a line at a time, into a buffer of fixed size.
    const LINE: usize = 500;
    const LONG_WORD: usize = 16;
    let mut out = String::new();
    let mut word = 0;
    for (index, c) in words.chars().enumerate() {
        word = if c == ' ' { 0 } else { word + 1 };
        if mode == TextMode::Wrapped && word > LONG_WORD && word % 4 == 0 {
            out += r"\allowbreak{}";
        }
        if index % LINE == LINE - 1 {
            out += "%\n{}";
        }
        match c {
            ' ' | '\u{a0}' if mode == TextMode::Fixed => out += r"\ ",
            '\t' if mode == TextMode::Fixed => out += r"\ \ \ \ ",
            '\t' | '\u{a0}' | '\u{2000}'..='\u{200a}' | '\u{202f}' => out.push(' '),
            '#' | '%' | '&' => out.extend(['\\', c]),
            '\\' | '{' | '}' | '_' | '^' | '~' | '$' | '<' | '>' | '|' | '"' => {
                out += &format!(r"\ascii{{{}}}", c as u32)
            }
            // In braces these form no ligature, and are not taken for an argument of the `\\` before them.
            '-' | '\'' | '`' | '[' | ']' | '*' => out.extend(['{', c, '}']),
            ' '..='~' => out.push(c),
            _ if ACCENTED.contains(c) => out.push(c),
            _ => match SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(c)) {
                Some(symbol) => out += &format!("${symbol}$"),
                None => out += &format!(r"\codepoint{{{:04X}}}", c as u32),
            },
        }
    }
    out
}

#[cfg(test)]
pub fn known_characters() -> String {
    SYMBOLS.split_whitespace().filter_map(|entry| entry.chars().next()).chain(ACCENTED.chars()).collect()
}
