//! Users' text in LaTeX, so that it compiles under every engine and no character vanishes.

use crate::render::table::cell::Cell;
use crate::render::wrap::wrap_by;

/// Shows a character that has no command: as it is where a font has it, else as the two halves of
/// its code point in the space of one character. `\nvepfont` may name a font to fall back on.
pub(super) const CHARACTER_MACRO: &str = r"\providecommand{\nvepcode}[2]{\mbox{\tiny\shortstack{#1\\[-2pt]#2}\,}}
\providecommand{\nvepchar}[3]{%
\ifdefined\Umathchar
  \ifdefined\xeCJKsetup #1\else\ifdefined\ltjsetparameter #1\else
  \iffontchar\font`#1 #1\else{\ifdefined\nvepfont\nvepfont\fi\iffontchar\font`#1 #1\else\nvepcode{#2}{#3}\fi}\fi\fi\fi
\else\ifdefined\CJKsymbol #1\else\nvepcode{#2}{#3}\fi\fi}
";

/// Characters, each followed by its command in mathematics.
const MATHEMATICS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta
    θ\theta ϑ\vartheta ι\iota κ\kappa λ\lambda μ\mu µ\mu ν\nu ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma
    τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi
    Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ±\pm ∓\mp ×\times
    ÷\div ·\cdot ∗\ast −- ∞\infty √\surd ∑\Sigma ∂\partial ∇\nabla ∈\in ∉\notin ⊂\subset ∪\cup ∩\cap
    ∧\wedge ∨\vee ¬\neg ∅\emptyset →\rightarrow ←\leftarrow ↔\leftrightarrow ↑\uparrow ↓\downarrow
    ⇒\Rightarrow ℓ\ell ⊕\oplus ⊗\otimes ′{}' °{}^\circ ⁰{}^0 ¹{}^1 ²{}^2 ³{}^3 ⁴{}^4 ⁵{}^5 ⁶{}^6 ⁷{}^7
    ⁸{}^8 ⁹{}^9 ⁺{}^+ ⁻{}^- ₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9";

/// The non-ASCII characters that every engine can set in its default font.
const SAFE_LETTERS: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                            ĂăĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž–—‘’“”…§";

const THIN_SPACE: char = '\u{2009}';

/// A cell's text. The parts of a number such as `3.2 ± 0.1 +` stand closer than two columns do.
pub(super) fn cell_text(cell: &Cell) -> String {
    let text = cell.shown();
    if cell.is_numeric() { text.replace(' ', &THIN_SPACE.to_string()) } else { text.into_owned() }
}

/// Escapes every character that LaTeX would interpret or drop.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => escaped.extend(['\\', character]),
            '\\' => escaped += r"\textbackslash{}",
            '~' => escaped += r"\textasciitilde{}",
            '^' => escaped += r"\textasciicircum{}",
            '<' => escaped += r"\textless{}",
            '>' => escaped += r"\textgreater{}",
            '|' => escaped += r"\textbar{}",
            '"' => escaped += r"\texttt{\char34}",
            '`' => escaped += r"\textasciigrave{}",
            '†' => escaped += r"\dag{}",
            '‡' => escaped += r"\ddag{}",
            // After `\\` or a rule, these would be read as its options.
            '[' | ']' | '*' => escaped.extend(['{', character, '}']),
            '-' if escaped.ends_with('-') => escaped += "{}-",
            THIN_SPACE => escaped += r"\,",
            _ if character.is_whitespace() => escaped.push(' '),
            _ if character.is_ascii() || SAFE_LETTERS.contains(character) => {
                escaped.push(character)
            }
            _ => escaped += &command_for(character),
        }
    }
    escaped
}

fn command_for(character: char) -> String {
    match MATHEMATICS.split_whitespace().find_map(|entry| entry.strip_prefix(character)) {
        Some(command) => format!("${command}$"),
        None => {
            let code = u32::from(character);
            format!(r"\nvepchar{{{character}}}{{{:02X}}}{{{:02X}}}", code >> 8, code & 0xff)
        }
    }
}

/// A slight overestimate of the width, in ems of Computer Modern at a table's size. Times is narrower.
pub(super) fn width_of(text: &str) -> f64 {
    let width = |character: char| match character {
        THIN_SPACE => 0.17,
        'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '!' | '\'' | '[' | ']' | '|' => 0.31,
        ' ' | '-' | 'f' | 'r' | 's' | 't' | '(' | ')' | 'I' => 0.41,
        'm' | 'w' | '%' | '+' | '=' | '<' | '>' | '&' | '#' | '@' => 0.87,
        'M' | 'W' => 1.09,
        '†' | '‡' => 0.54,
        'A'..='Z' => 0.8,
        'b' | 'd' | 'h' | 'n' | 'p' | 'u' => 0.6,
        _ if character.is_ascii() => 0.54,
        _ if SAFE_LETTERS.contains(character) || MATHEMATICS.contains(character) => 0.83,
        _ => 1.25,
    };
    text.chars().map(width).sum()
}

/// Breaks `text` into escaped lines of at most `max_width` ems.
pub(super) fn lines(text: &str, max_width: f64) -> Vec<String> {
    wrap_by(text, |line| width_of(line) <= max_width).iter().map(|line| escape(line)).collect()
}
