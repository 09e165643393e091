//! A proof as a sequence of paragraphs, formulas and tables.
//!
//! Their text is marked up: `$…$` is mathematics in Unicode, and `[@key]` cites a reference. Whatever
//! comes from a user or is already set goes through `verbatim`, and so is never read as markup.

/// Private-use characters, around text that is set already.
const OPEN: char = '\u{e000}';
const CLOSE: char = '\u{e001}';

#[derive(Default)]
pub(super) struct Document {
    /// Whether the statement is that the list is complete, and the steps prove it.
    pub is_theorem: bool,
    pub statement: Vec<Block>,
    pub steps: Vec<Section>,
    /// What was assumed and trusted, which follows the proof.
    pub remarks: Vec<Section>,
}

pub(super) struct Section {
    pub title: &'static str,
    pub blocks: Vec<Block>,
}

pub(super) enum Block {
    Paragraph(String),
    /// Mathematics on a line of its own, without `$`.
    Display(String),
    /// Many short pieces of mathematics, without `$`, that fill lines.
    List(Vec<String>),
    /// The first row holds the headings.
    Table(Vec<Vec<String>>),
}

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Prose(&'a str),
    Mathematics(&'a str),
    /// A `$`.
    Shift,
    Verbatim(&'a str),
    Citation(&'a str),
}

pub(super) fn verbatim(text: &str) -> String {
    format!("{OPEN}{}{CLOSE}", text.replace([OPEN, CLOSE], ""))
}

/// The pieces of marked-up text, which starts in prose or in mathematics.
pub(super) fn pieces(mut text: &str, mut in_mathematics: bool) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let piece;
        (piece, text) = if let Some((inside, rest)) = text.strip_prefix(OPEN).and_then(|rest| rest.split_once(CLOSE)) {
            (Piece::Verbatim(inside), rest)
        } else if let Some((key, rest)) = text.strip_prefix("[@").and_then(|rest| rest.split_once(']')) {
            (Piece::Citation(key), rest)
        } else if let Some(rest) = text.strip_prefix('$') {
            in_mathematics = !in_mathematics;
            (Piece::Shift, rest)
        } else {
            let is_markup =
                |&(at, character): &(usize, char)| [OPEN, '$'].contains(&character) || text[at..].starts_with("[@");
            let (run, rest) =
                text.split_at(text.char_indices().skip(1).find(is_markup).map_or(text.len(), |(at, _)| at));
            (if in_mathematics { Piece::Mathematics(run) } else { Piece::Prose(run) }, rest)
        };
        pieces.push(piece);
    }
    pieces
}

impl Document {
    /// The keys that are cited, in order of first use.
    pub fn citations(&self) -> Vec<&str> {
        let mut keys = Vec::new();
        for block in self.steps.iter().chain(&self.remarks).flat_map(|section| &section.blocks) {
            let texts: Vec<&String> = match block {
                Block::Paragraph(text) => vec![text],
                Block::Table(rows) => rows.iter().flatten().collect(),
                Block::Display(_) | Block::List(_) => Vec::new(),
            };
            for piece in texts.into_iter().flat_map(|text| pieces(text, false)) {
                if let Piece::Citation(key) = piece
                    && !keys.contains(&key)
                {
                    keys.push(key);
                }
            }
        }
        keys
    }
}
