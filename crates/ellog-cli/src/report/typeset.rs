//! An equation as HTML: italic letters, raised exponents and true signs. It stays as its author arranged it.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::html::escape;

/// In this order: a power with its exponent in one of three groups, a word, a sign with the spaces around it.
static PIECE: LazyLock<Regex> = LazyLock::new(|| {
    let power = r"\s*(?:\^|\*\*)\s*(?:(\d+|[A-Za-z])|\(([^()]*)\)|\{([^{}]*)\})";
    Regex::new(&format!(r"{power}|[A-Za-z]+|\s*(?:[<>=!]=|[-+*=<>])\s*|.")).expect("a valid pattern")
});

pub fn html(equation: &str) -> String {
    // LaTeX would lose its meaning.
    if equation.contains('\\') {
        return format!("<code>{}</code>", escape(equation));
    }
    let (mut html, mut follows_operand) = (String::new(), false);
    for piece in PIECE.captures_iter(equation) {
        let text = piece[0].trim();
        let is_word = text.starts_with(|first: char| first.is_ascii_alphabetic());
        let exponent = piece.iter().skip(1).flatten().next();
        let sign = match text {
            "-" => "−",
            "==" => "=",
            "<=" => "≤",
            ">=" => "≥",
            "!=" => "≠",
            "+" | "=" | "<" | ">" => text,
            _ => "",
        };
        html += &match exponent {
            Some(exponent) => format!("<sup>{}</sup>", self::html(exponent.as_str())),
            // A longer run of letters is a function or a word, and not a product.
            None if is_word && text.len() <= 3 && !["sum", "and", "is"].contains(&text) => format!("<i>{text}</i>"),
            None if text == "*" => "·".into(),
            None if sign.is_empty() => escape(&piece[0]),
            None if follows_operand => format!(" {} ", escape(sign)),
            None => escape(&piece[0].replace(text, sign)),
        };
        follows_operand =
            sign.is_empty() && !["*", "(", "[", ",", "/"].contains(&text) && (follows_operand || !text.is_empty());
    }
    html
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_equation_is_set_as_mathematics_and_stays_text() {
        assert_eq!(html("-y**2=2^(n+1)-3*kx"), "−<i>y</i><sup>2</sup> = 2<sup><i>n</i> + 1</sup> − 3·<i>kx</i>");
        assert_eq!(html("binomial(n, -2)<script>"), "binomial(<i>n</i>, −2) &lt; script &gt; ");
        assert_eq!(html("\\frac{<b>}"), "<code>\\frac{&lt;b&gt;}</code>");
    }
}
