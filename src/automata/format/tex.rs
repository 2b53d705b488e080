//! Writes the state diagram and the transition table as documents for pdflatex. Each needs only
//! LaTeX's base packages and TikZ, and has a page that is as large as it needs.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::diagram::visible;
use super::figure::{Figure, RING_GAP};
use super::table;
use crate::automata::alphabet::ColumnId;
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;
use crate::automata::picture::{Curve, Point};
use crate::automata::signs::{subscript_digit, superscript_digit};
use crate::nfa::StateId;

/// TeX has no length over 16,383 points.
const MAX_PAGE: f32 = 14_000.0;

/// Points for each pixel, which makes the figure's type as large as the document's.
const SCALE: f32 = 0.7;

const TIKZ_OPENING: &str = r"\begin{tikzpicture}[x=1pt, y=1pt, semithick, >={Stealth[length=6.3pt]},
    every node/.style={inner sep=0pt},
    state/.style={circle, draw, align=center, minimum size=#1},
    accepting/.style={double, double distance=2.2pt, outer sep=1.7pt}]
";

/// A longer table is broken over pages.
const MAX_PAGE_ROWS: usize = 45;

/// The letters that pdflatex sets in text with no other package.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ";

const MATH: &str = "α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta \
    ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi \
    ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega \
    ∅ emptyset ∪ cup ∩ cap ∈ in ¬ neg × times → rightarrow ← leftarrow ⊥ bot ⊤ top ⊔ sqcup … ldots \
    ∘ circ · cdot ⋅ cdot ∗ ast ⋆ star ≤ leq ≥ geq ≠ neq ≡ equiv ∧ wedge ∨ vee ⟨ langle ⟩ rangle \
    ⊢ vdash ⊣ dashv ∞ infty ± pm ↑ uparrow ↓ downarrow ⇒ Rightarrow";

/// Other characters that mathematics has, and how it writes them.
const OTHER_MATH: [(char, &str); 14] = [
    ('′', "{}'"),
    ('’', "{}'"),
    ('″', "{}''"),
    ('⁺', "{}^+"),
    ('⁻', "{}^-"),
    ('ⁿ', "{}^n"),
    ('−', "-"),
    ('ₐ', "{}_a"),
    ('ₑ', "{}_e"),
    ('ᵢ', "{}_i"),
    ('ⱼ', "{}_j"),
    ('ₖ', "{}_k"),
    ('ₙ', "{}_n"),
    ('ₛ', "{}_s"),
];

/// What sets `c` in mathematics, if it is not a character of text.
fn math(c: char) -> Option<String> {
    (!c.is_ascii()).then_some(())?;
    let command = || Some(format!("\\{}", MATH.split_once(c)?.1.split_whitespace().next()?));
    (subscript_digit(c).map(|digit| format!("{{}}_{digit}")))
        .or_else(|| superscript_digit(c).map(|digit| format!("{{}}^{digit}")))
        .or_else(|| OTHER_MATH.iter().find(|it| it.0 == c).map(|it| it.1.to_owned()))
        .or_else(command)
}

/// `text`, with the code point in place of each character that pdflatex has no glyph for.
fn settable(text: &str) -> String {
    let spelled =
        |c: char| match matches!(c, ' '..='~') || ACCENTED.contains(c) || math(c).is_some() {
            true => c.to_string(),
            false => format!("<U+{:04X}>", u32::from(c)),
        };
    text.chars().map(spelled).collect()
}

/// TeX for [`settable`] text. Punctuation goes by its code, so that none of it is a command.
fn set(text: &str) -> String {
    let glyph = |c: char| match (c, math(c)) {
        (_, Some(math)) => format!("${math}$"),
        (' ', _) => r"\ ".to_owned(),
        ('{' | '}' | '\\' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' | '"', _) => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ => c.to_string(),
    };
    format!("\\texttt{{{}}}", text.chars().map(glyph).collect::<String>())
}

/// As [`set`], but a name such as `q0`, or a set or tuple of them, is mathematics.
fn set_name(name: &str) -> String {
    let plain = |c: char| subscript_digit(c).unwrap_or(if c == '′' { '\'' } else { c });
    let (mut math, plain) = (String::new(), name.chars().map(plain).collect::<String>());
    for piece in plain.split_inclusive(['{', '}', '(', ')', ',']) {
        let (word, mark) = piece.split_at(piece.trim_end_matches(['{', '}', '(', ')', ',']).len());
        let (stem, primes) = word.split_at(word.trim_end_matches('\'').len());
        let (letter, digits) =
            stem.split_at(stem.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        math += &match letter.as_bytes() {
            _ if stem == "∅" => r"\emptyset".to_owned(),
            [] if primes.is_empty() || !digits.is_empty() => digits.to_owned(),
            [c] if c.is_ascii_alphabetic() && digits.is_empty() => letter.to_owned(),
            [c] if c.is_ascii_alphabetic() => format!("{letter}_{{{digits}}}"),
            _ => return set(name),
        };
        math += primes;
        math += &if mark.starts_with(['{', '}']) { format!("\\{mark}") } else { mark.to_owned() };
    }
    if math.is_empty() { set(name) } else { format!("${math}$") }
}

pub(super) fn figure(nfa: &Nfa) -> Result<Figure> {
    let figure = Figure::new(nfa, settable)?;
    let fits = SCALE * figure.layout.size.x.max(figure.layout.size.y) <= MAX_PAGE;
    if fits { Ok(figure) } else { Err(too_large("diagram")) }
}

fn too_large(what: &str) -> Error {
    Error::unsupported(format!("the {what} does not fit on TeX's largest page"))
}

/// `size` is that of the contents, in points.
fn write_preamble(f: &mut fmt::Formatter<'_>, size: Point, packages: &str) -> fmt::Result {
    let (width, height) = (size.x + 20.0, size.y + 20.0);
    writeln!(f, r"\documentclass{{article}}")?;
    write!(f, r"\usepackage[paperwidth={width:.0}pt, paperheight={height:.0}pt, margin=8pt]")?;
    writeln!(f, "{{geometry}}\n{packages}\\pagestyle{{empty}}\n\\begin{{document}}\n\\centering")
}

pub(in crate::automata) fn write_tikz(figure: &Figure, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Figure { names, accepting, start, arrows, labels, layout } = figure;
    let at = |it: Point| format!("({:.1},{:.1})", it.x * SCALE, (layout.size.y - it.y) * SCALE);
    let page = layout.size * SCALE;
    write_preamble(f, page, "\\usepackage{tikz}\n\\usetikzlibrary{arrows.meta}\n")?;
    f.write_str(TIKZ_OPENING)?;
    writeln!(f, r"  \useasboundingbox (0,0) rectangle ({:.1},{:.1});", page.x, page.y)?;
    for (state, lines) in names.iter().enumerate() {
        let (inset, style) = if accepting[state] { (RING_GAP, ", accepting") } else { (0.0, "") };
        let size = (2.0 * layout.radii[state] - inset) * SCALE;
        let name: Vec<String> = lines.iter().map(|line| set_name(&settable(line))).collect();
        let (place, name) = (at(layout.centres[state]), name.join(r"\\"));
        writeln!(f, r"  \node[state={size:.1}pt{style}] (s{state}) at {place} {{{name}}};")?;
    }
    writeln!(f, r"  \draw[->] {} -- (s{start});", at(layout.entry.0[0]))?;
    for ((arrow, route), label) in arrows.iter().zip(&layout.routes).zip(labels) {
        write!(f, r"  \draw[->] (s{})", arrow.from)?;
        for (index, Curve([_, first, second, end])) in route.curves.iter().enumerate() {
            let end =
                if index + 1 == route.curves.len() { format!("(s{})", arrow.to) } else { at(*end) };
            write!(f, " .. controls {} and {} .. {end}", at(*first), at(*second))?;
        }
        writeln!(f, ";\n  \\node at {} {{{}}};", at(route.label), set(&settable(label)))?;
    }
    f.write_str("\\end{tikzpicture}\n\\end{document}\n")
}

/// A transition table that is known to fit on a page.
pub(super) struct Table<'a> {
    nfa: &'a Nfa,
    columns: Vec<ColumnId>,
    is_deterministic: bool,
    /// In points.
    width: f32,
}

impl<'a> Table<'a> {
    pub fn new(nfa: &'a Nfa) -> Result<Table<'a>> {
        let mut table = Table {
            nfa,
            columns: table::columns(nfa),
            is_deterministic: nfa.is_deterministic(),
            width: 0.0,
        };
        let mut widths = vec![0; table.columns.len() + 1];
        for cells in nfa.states().map(|state| table.row(state)).chain([table.header()]) {
            widths
                .iter_mut()
                .zip(cells)
                .for_each(|(width, cell)| *width = cell.width().max(*width));
        }
        table.width = widths.iter().map(|&width| 14.0 + 8.0 * width as f32).sum::<f32>() + 40.0;
        if table.width <= MAX_PAGE { Ok(table) } else { Err(too_large("table")) }
    }

    fn header(&self) -> Vec<String> {
        let headings = self.columns.iter().map(|&column| self.nfa.alphabet.heading(column));
        ["δ".to_owned()].into_iter().chain(headings).map(|text| settable(&text)).collect()
    }

    /// The state's name, and its moves. In an NFA each is a set.
    fn row(&self, state: StateId) -> Vec<String> {
        let nfa = self.nfa;
        let cell = |&column: &ColumnId| match Vec::from_iter(nfa.targets(state, column))[..] {
            [] if self.is_deterministic => "-".to_owned(),
            [only] if self.is_deterministic => nfa.names.get(only).into_owned(),
            ref targets => nfa.names.set(targets),
        };
        let cells =
            [nfa.names.get(state).into_owned()].into_iter().chain(self.columns.iter().map(cell));
        cells.map(|text| settable(&visible(&text))).collect()
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let nfa = self.nfa;
        let is_long = nfa.state_count() > MAX_PAGE_ROWS;
        let height = 13.0 * (nfa.state_count().min(MAX_PAGE_ROWS) + 2) as f32;
        let packages = if is_long { "\\usepackage{longtable}\n" } else { "" };
        write_preamble(f, Point { x: self.width, y: height }, packages)?;
        let environment = if is_long { "longtable" } else { "tabular" };
        writeln!(f, r"\begin{{{environment}}}{{r@{{\,}}l|{}}}", "l".repeat(self.columns.len()))?;
        let header: Vec<String> = self.header().iter().map(|it| set(it)).collect();
        writeln!(
            f,
            r"  & {} \\ \hline{}",
            header.join(" & "),
            if is_long { r"\endhead" } else { "" }
        )?;
        for state in nfa.states() {
            let marks = ["{}", r"$\ast$", r"$\rightarrow$", r"$\rightarrow\ast$"];
            let mark =
                marks[2 * usize::from(state == nfa.start) + usize::from(nfa.accepts_at(state))];
            let cells: Vec<String> = self.row(state).iter().map(|it| set_name(it)).collect();
            writeln!(f, r"  {mark} & {} \\", cells.join(" & "))?;
        }
        writeln!(f, "\\end{{{environment}}}\n\\end{{document}}")
    }
}
