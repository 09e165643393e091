//! Setting a document as plain text.

use super::{
    document::{Block, Document, Piece, pieces},
    references::reference,
};

const WIDTH: usize = 100;
const INDENT: &str = "   ";
/// A space at which a line is not broken.
const TIE: char = '\u{a0}';

pub(super) fn set(document: &Document) -> String {
    let citations = document.citations();
    let blocks =
        |blocks: &[Block]| blocks.iter().map(|block| set_block(block, &citations)).collect::<Vec<_>>().join("\n\n");
    let heading = if document.is_theorem { "Theorem" } else { "What is known" };
    let mut parts = vec![format!("{heading}\n\n{}", blocks(&document.statement))];
    parts.extend(
        document
            .steps
            .iter()
            .zip(1..)
            .map(|(step, number)| format!("{number}. {}\n\n{}", step.title, blocks(&step.blocks))),
    );
    if !citations.is_empty() {
        let entry =
            |(key, number)| wrap(&format!("[{number}]{TIE}{}", plain(reference(key), false, &[])), INDENT, "       ");
        parts.push(format!(
            "References\n\n{}",
            citations.iter().copied().zip(1..).map(entry).collect::<Vec<_>>().join("\n")
        ));
    }
    parts.extend(document.remarks.iter().map(|remark| format!("{}\n\n{}", remark.title, blocks(&remark.blocks))));
    parts.join("\n\n").replace(TIE, " ")
}

fn plain(text: &str, mut in_mathematics: bool, citations: &[&str]) -> String {
    let mut set = String::new();
    for piece in pieces(text, in_mathematics) {
        match piece {
            Piece::Prose(text) => set += text,
            Piece::Mathematics(text) => set.extend(text.chars().map(|c| if c == ' ' { TIE } else { c })),
            Piece::Verbatim(text) if in_mathematics && text.len() < WIDTH / 2 => {
                set += &text.replace(' ', &TIE.to_string())
            }
            Piece::Verbatim(text) => set += text,
            Piece::Citation(key) => {
                set += &format!("[{}]", 1 + citations.iter().take_while(|cited| **cited != key).count())
            }
            Piece::Shift => in_mathematics = !in_mathematics,
        }
    }
    set
}

fn set_block(block: &Block, citations: &[&str]) -> String {
    let deeper = INDENT.repeat(2);
    match block {
        Block::Paragraph(text) => wrap(&plain(text, false, citations), INDENT, INDENT),
        Block::Display(text) => wrap(&plain(text, true, citations), &deeper, &INDENT.repeat(3)),
        Block::List(items) => {
            wrap(&items.iter().map(|item| plain(item, true, &[])).collect::<Vec<_>>().join(", "), &deeper, &deeper)
        }
        Block::Table(rows) => {
            let rows: Vec<Vec<String>> =
                rows.iter().map(|row| row.iter().map(|cell| plain(cell, false, citations)).collect()).collect();
            // One very long cell does not push every other row out.
            let width =
                |column: usize| rows.iter().map(|row| row[column].chars().count()).filter(|&width| width <= 60).max();
            let widths: Vec<usize> = (0..rows[0].len()).map(|column| width(column).unwrap_or(0)).collect();
            let line = |row: &Vec<String>| {
                let cells: Vec<String> =
                    row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
                format!("{deeper}{}", cells.join("   ").trim_end())
            };
            rows.iter().map(line).collect::<Vec<_>>().join("\n")
        }
    }
}

fn wrap(text: &str, first_indent: &str, indent: &str) -> String {
    let (mut set, mut column) = (String::new(), 0);
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let length = word.chars().count();
        let (gap, start) = match column {
            0 => (first_indent.to_owned(), first_indent.len()),
            _ if column + 1 + length > WIDTH => (format!("\n{indent}"), indent.len()),
            _ => (" ".to_owned(), column + 1),
        };
        set += &(gap + word);
        column = start + length;
    }
    set
}
