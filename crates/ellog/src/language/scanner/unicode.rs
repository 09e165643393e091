//! Raised, lowered and styled characters, as their plain ones.

const RAISED: [&str; 2] = ["⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ", "0123456789+-abcdefghijklmnoprstuvwxyz"];

pub(in crate::language) fn superscript(character: char) -> Option<char> {
    if character.is_ascii() {
        return None;
    }
    RAISED[0].chars().zip(RAISED[1].chars()).find(|(raised, _)| *raised == character).map(|(_, plain)| plain)
}

pub(super) fn subscript(character: char) -> Option<char> {
    char::from_digit((character as u32).checked_sub('₀' as u32)?, 10)
}

pub(super) fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic()
        || (character.is_alphabetic()
            && ('\u{c0}'..'\u{530}').contains(&character)
            && !('\u{2b0}'..'\u{370}').contains(&character))
}

/// The letter that a mathematical italic or bold letter stands for.
pub(super) fn styled_letter(character: char) -> Option<char> {
    let offset = |first: char| character as u32 - first as u32;
    match character {
        // Unicode's italic alphabet has a gap at h, which it had given to Planck's constant.
        'ℎ' => Some('h'),
        // Bold, italic and bold italic, each A to Z and then a to z.
        '𝐀'..='𝒛' => ('A'..='Z').chain('a'..='z').nth(offset('𝐀') as usize % 52),
        '𝛼'..='𝜔' => char::from_u32('α' as u32 + offset('𝛼')),
        _ => None,
    }
}
