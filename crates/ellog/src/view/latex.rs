//! Setting a document as LaTeX, in ASCII and with standard packages only.

use super::{
    document::{Block, Document, Piece, Section, pieces},
    references::reference,
};

const PREAMBLE: &str = r"\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{amsmath,amssymb,amsthm,array,longtable}
\newtheorem*{theorem}{Theorem}
\newtheorem*{proposition}{Proposition}
% A displayed formula that breaks across lines where it is too long.
\newcommand{\formula}[1]{\begin{center}$\displaystyle #1$\end{center}}
\sloppy
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\extrarowheight}{2pt}
% Tables are measured whole, so that one run aligns them.
\setcounter{LTchunksize}{5000}
\begin{document}";

/// A longer run of digits may be broken across lines.
const UNBROKEN_DIGITS: usize = 24;
/// A longer table may be broken across pages.
const UNBROKEN_ROWS: usize = 8;
/// A longer table is set in columns, if it is narrow enough.
const SINGLE_COLUMN_ROWS: usize = 16;
/// About how many characters a table may be wide.
const TABLE_WIDTH: usize = 84;
const COLUMN_GAP: usize = 2;

const WORDS: [&str; 6] = ["log", "max", "lim", "exp", "GL", "Re"];
/// In this table and the next, each word is a character and then its LaTeX.
const SYMBOLS: &str = r"ĥ\hat{h} ≤\le ≥\ge ≈\approx ±\pm ×\times −- ′' Σ\sum
    ℚ\mathbb{Q} ℤ\mathbb{Z} ℝ\mathbb{R} 𝔽\mathbb{F} β\beta δ\delta ξ\xi η\eta Δ\Delta Π\prod √\surd θ\theta λ\lambda γ\gamma κ\kappa π\pi ·\cdot …\ldots τ\tau ψ\psi ω\omega μ\mu ℓ\ell";
const ACCENTS: &str = r#"é\'e ä\"a ő\H{o} –-- …\ldots{} −$-$ ≤$\le$ ≥$\ge$ §\S{}
    \\textbackslash{} {\{ }\} $\$ &\& #\# %\% _\_ ^\^{} ~\~{} <$<$ >$>$ |$|$ "''"#;
const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹ⁿʳ⁻⁺ᵉᵏˢˡ", "0123456789nr-+eksℓ"];
const LOWERED: [&str; 2] = ["₀₁₂₃₄₅₆₇₈₉ᵢₚₗ", "0123456789ipl"];

pub(super) fn set(document: &Document) -> String {
    let blocks = |blocks: &[Block]| blocks.iter().map(set_block).collect::<Vec<_>>().join("\n\n");
    let section = |prefix: String, section: &Section| {
        format!("\\medskip\\noindent\\textbf{{{prefix}{}.}}\n{}", escape(section.title), blocks(&section.blocks))
    };
    let kind = if document.is_theorem { "theorem" } else { "proposition" };
    let mut parts =
        vec![PREAMBLE.to_owned(), format!("\\begin{{{kind}}}\n{}\n\\end{{{kind}}}", blocks(&document.statement))];
    let steps: Vec<String> =
        document.steps.iter().zip(1..).map(|(step, number)| section(format!("{number}. "), step)).collect();
    let steps = steps.join("\n\n");
    parts.push(if document.is_theorem {
        format!("\\begin{{proof}}\\leavevmode\n\n{steps}\n\\end{{proof}}")
    } else {
        steps
    });
    parts.extend(document.remarks.iter().map(|remark| section(String::new(), remark)));
    let item = |key: &str| format!("\\bibitem{{{key}}} {}\n", inline(reference(key), false));
    let items: String = document.citations().into_iter().map(item).collect();
    if !items.is_empty() {
        parts.push(format!("\\begin{{thebibliography}}{{99}}\n{items}\\end{{thebibliography}}"));
    }
    // The numbers of the references are set in advance, so that one run of pdflatex is enough.
    let numbered = document.citations().into_iter().zip(1..);
    let known: String = numbered.map(|(key, number)| format!("\\bibcite{{{key}}}{{{number}}}")).collect();
    parts[0] +=
        &format!("\n\\makeatletter\\def\\bibcite#1#2{{\\global\\@namedef{{b@#1}}{{#2}}}}\\makeatother\n{known}");
    parts.join("\n\n") + "\n\n\\end{document}\n"
}

fn set_block(block: &Block) -> String {
    match block {
        Block::Paragraph(text) => inline(text, false),
        Block::Display(text) => format!("\\formula{{{}}}", inline(text, true)),
        Block::List(items) => {
            // A short item stays on one line.
            let item = |item: &String| match inline(item, true) {
                short if short.len() < 60 => format!("${{{short}}}$"),
                long => format!("${long}$"),
            };
            format!("\\begin{{center}}\n{}.\n\\end{{center}}", items.iter().map(item).collect::<Vec<_>>().join(",\n"))
        }
        Block::Table(rows) => table(&side_by_side(rows), rows[0].len()),
    }
}

/// About how many characters each column shows.
fn widths(rows: &[Vec<String>]) -> Vec<usize> {
    let visible = |cell: &String| cell.chars().filter(|&c| c.is_alphanumeric() || c.is_ascii() && c != '$').count();
    (0..rows[0].len()).map(|column| rows.iter().map(|row| visible(&row[column])).max().unwrap_or(0)).collect()
}

/// A long and narrow table, cut into parts that stand beside each other.
fn side_by_side(rows: &[Vec<String>]) -> Vec<Vec<String>> {
    let (headings, body) = (&rows[0], &rows[1..]);
    let width: usize = widths(rows).iter().map(|width| width + COLUMN_GAP).sum();
    let parts = if body.len() > SINGLE_COLUMN_ROWS { (TABLE_WIDTH / width).clamp(1, 3) } else { 1 };
    let height = body.len().div_ceil(parts);
    let line = |first: usize| {
        let part =
            |part: usize| body.get(first + part * height).cloned().unwrap_or(vec![String::new(); headings.len()]);
        (0..parts).flat_map(part).collect()
    };
    [vec![headings.clone(); parts].concat()].into_iter().chain((0..height).map(line)).collect()
}

/// A line stands after each `part_width` columns, where parts are side by side.
fn table(rows: &[Vec<String>], part_width: usize) -> String {
    let widths = widths(rows);
    let weights: Vec<f64> = widths.iter().map(|width| (*width).clamp(6, 60) as f64 + 4.0).collect();
    let column = |weight: &f64| match widths.iter().sum::<usize>() > TABLE_WIDTH {
        true => format!(
            ">{{\\raggedright\\arraybackslash}}p{{{:.2}\\textwidth}}",
            0.86 * weight / weights.iter().sum::<f64>()
        ),
        false => "l".to_owned(),
    };
    let lines: Vec<String> =
        rows.iter().map(|row| row.iter().map(|cell| inline(cell, false)).collect::<Vec<_>>().join(" & ")).collect();
    // The headings are not repeated on later pages, since aligning them would take a second run of pdflatex.
    let (open, close) = match rows.len() <= UNBROKEN_ROWS {
        true => ("\\begin{center}\\begin{tabular}", "\\end{tabular}\\end{center}"),
        false => ("\\begin{longtable}", "\\end{longtable}"),
    };
    let parts: Vec<String> = weights.chunks(part_width).map(|part| part.iter().map(column).collect()).collect();
    let (columns, body) = (parts.join("|"), lines[1..].join(" \\\\\n"));
    format!("{open}{{{columns}}}\n\\hline\n{} \\\\*\n\\hline\n{body} \\\\\n\\hline\n{close}", lines[0])
}

fn inline(text: &str, in_mathematics: bool) -> String {
    let set = |piece| match piece {
        Piece::Prose(text) => escape(text),
        Piece::Mathematics(text) => mathematics(text),
        Piece::Shift => "$".to_owned(),
        Piece::Verbatim(text) => text.to_owned(),
        Piece::Citation(key) => format!("\\cite{{{key}}}"),
    };
    pieces(text, in_mathematics).into_iter().map(set).collect()
}

fn look_up(table: &'static str, character: char) -> Option<&'static str> {
    table.split_whitespace().find_map(|entry| entry.strip_prefix(character))
}

/// Any text, as text.
pub(super) fn escape(text: &str) -> String {
    let escaped = |character: char| match look_up(ACCENTS, character) {
        Some(command) => command.to_owned(),
        None if character.is_ascii_graphic() => character.to_string(),
        None if character.is_whitespace() => " ".to_owned(),
        None => format!("[U+{:04X}]", u32::from(character)),
    };
    text.chars().map(escaped).collect::<String>().replace(" --", " -{}-")
}

/// Our own mathematics, from Unicode.
fn mathematics(mut text: &str) -> String {
    let translate =
        |[from, to]: [&str; 2], character| from.chars().zip(to.chars()).find(|(c, _)| *c == character).map(|(_, c)| c);
    let mut set = String::new();
    while let Some(character) = text.chars().next() {
        let script = [(RAISED, '^'), (LOWERED, '_')].into_iter().find(|(table, _)| table[0].contains(character));
        let mut length = character.len_utf8();
        if let Some((table, sign)) = script {
            length = text.find(|next| !table[0].contains(next)).unwrap_or(text.len());
            let run: String = text[..length].chars().filter_map(|next| translate(table, next)).collect();
            set += &format!("{sign}{{{}}}", mathematics(&run));
        } else if let Some(word) = WORDS.iter().find(|word| text.starts_with(**word)) {
            length = word.len();
            set += &format!("\\operatorname{{{word}}}");
        } else if let Some(command) = look_up(SYMBOLS, character) {
            set += command;
            set += if command.ends_with(char::is_alphabetic) { " " } else { "" };
        } else {
            set.push(character);
        }
        text = &text[length..];
    }
    breakable(&set)
}

/// Mathematics in which a long number may be broken across lines.
pub(super) fn breakable(mathematics: &str) -> String {
    let (mut set, mut run) = (String::new(), 0);
    for character in mathematics.chars() {
        run = if character.is_ascii_digit() { run + 1 } else { 0 };
        if run > UNBROKEN_DIGITS && run % 4 == 1 {
            set += if run % 24 == 1 { "\\allowbreak\n" } else { "\\allowbreak " };
        }
        set.push(character);
    }
    set.replace(", ", ",\\allowbreak ")
}
