//! The library's advice names its options. Here they become flags and commands.

/// Of two entries that overlap, the longer comes first.
const WORDS: [(&str, &str); 16] = [
    ("in a `family`", "with `ellog family`"),
    ("a `family`", "`ellog family`"),
    ("a `batch` of them", "a file of them to `ellog batch`"),
    ("their `primes`", "--primes"),
    ("the `primes` of their denominators", "--primes"),
    ("the `primes`", "--primes"),
    ("`primes`", "--primes"),
    ("`timeout`", "--timeout"),
    ("`assume`", "--assume"),
    ("`method`", "--method"),
    ("`generators`", "--generators"),
    ("`coprime`", "--coprime"),
    ("`rationals`", "--rationals"),
    ("`count`", "--count"),
    ("`positive`", "--positive"),
    ("`certificate`", "ellog solve --certificate FILE"),
];

pub fn with_flags(advice: &str) -> String {
    WORDS.iter().fold(advice.to_owned(), |advice, (option, flag)| advice.replace(option, flag))
}

/// The same for a field that may hold advice.
pub fn add_flags(reason: &mut Option<String>) {
    *reason = reason.as_deref().map(with_flags);
}
