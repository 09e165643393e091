//! Whether a line break or a wide space parts two equations, or only continues one.

use super::token::{Kind, Token};

/// Puts `And` at each of `breaks` that has a whole relation on either side. A break is the index of the next token.
pub(super) fn separate(tokens: Vec<Token>, breaks: &[usize]) -> Vec<Token> {
    if breaks.is_empty() {
        return tokens;
    }
    let is_relation = relations(&tokens);
    let mut separated = Vec::with_capacity(tokens.len() + breaks.len());
    let mut has_relation = false;
    for (index, token) in tokens.iter().enumerate() {
        if has_relation && breaks.binary_search(&index).is_ok() && ends_clause(&tokens[index - 1].kind) {
            // An equation may run over several lines, but then its lines start with an operator.
            let continues = matches!(token.kind, Kind::Plus | Kind::Times | Kind::Divide) || is_relation[index];
            let end_of_line =
                breaks.get(breaks.partition_point(|&other| other <= index)).unwrap_or(&tokens.len()).to_owned();
            let mut clause = (index..end_of_line).take_while(|&next| tokens[next].kind != Kind::And);
            if !continues && token.kind != Kind::Comma && clause.any(|next| is_relation[next]) {
                separated.push(Token { kind: Kind::And, span: token.span.start..token.span.start });
                has_relation = false;
            }
        }
        has_relation = (has_relation || is_relation[index]) && token.kind != Kind::And;
        separated.push(token.clone());
    }
    separated
}

fn ends_clause(kind: &Kind) -> bool {
    kind.ends_operand() || kind.is_predicate() || kind.is_domain()
}

/// Which tokens state a relation. The = in the limits of a sum does not.
fn relations(tokens: &[Token]) -> Vec<bool> {
    // For each open bracket, whether it belongs to a sum.
    let mut brackets: Vec<bool> = Vec::new();
    let is_relation = |(index, token): (usize, &Token)| {
        match token.kind {
            Kind::Open(_) => {
                let opens_sum = index > 0 && matches!(tokens[index - 1].kind, Kind::Sum | Kind::Underscore);
                brackets.push(opens_sum || brackets.last() == Some(&true));
            }
            Kind::Close(_) => drop(brackets.pop()),
            _ => {}
        }
        token.kind.is_relation() && brackets.last() != Some(&true)
    };
    tokens.iter().enumerate().map(is_relation).collect()
}
