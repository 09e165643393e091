//! What makes two sweeps the same job.

use ellog::Options;
use sha2::{Digest, Sha256};

use super::{Identity, Shard};

/// The values of `rank` and `sha` that a command line can give, and how it does.
pub const EXTRAS: [(bool, bool, &str); 3] =
    [(false, false, "without --ranks or --sha"), (true, false, "with --ranks"), (true, true, "with --sha")];

/// A hash of what a sweep asks. How it may be proved (the time-out, the method, hypotheses and
/// generators) is left out, so that a second run can change that. Result files rest on this rule.
///
/// It is kept for each of `EXTRAS`, since a result file shows only by its hash which it was made with.
#[derive(Clone)]
pub struct Fingerprint {
    by_statement: [Sha256; EXTRAS.len()],
    /// Earlier releases hashed the spelling.
    by_spelling: [Sha256; EXTRAS.len()],
}

impl Fingerprint {
    pub fn new(options: &Options) -> Self {
        let hashes = EXTRAS.map(|(rank, sha, _)| {
            let coprime = if options.coprime { " coprime" } else { "" };
            let rationals = if options.rationals { " rationals" } else { "" };
            let count = options.count.map_or(String::new(), |count| format!(" count {count}"));
            let flags = format!("ranks {rank} sha {sha} positive {}{coprime}{rationals}{count}", options.positive);
            Sha256::new_with_prefix(encoded(&flags, &[]))
        });
        Self { by_statement: hashes.clone(), by_spelling: hashes }
    }

    pub fn add(&mut self, statement: &str, spelling: &str, primes: &[u64]) {
        for (hashes, text) in [(&mut self.by_statement, statement), (&mut self.by_spelling, spelling)] {
            let bytes = encoded(text, primes);
            hashes.iter_mut().for_each(|hash| hash.update(&bytes));
        }
    }

    pub fn add_remark(&mut self, remark: &str) {
        self.add(remark, remark, &[]);
    }

    pub fn identity(&self, options: &Options, total: u64, shard: Shard) -> Identity {
        Identity { id: id_of(&self.by_statement[extras(options)]), total, shard }
    }

    /// The id that earlier releases gave this job.
    pub fn former_id(&self, options: &Options) -> String {
        id_of(&self.by_spelling[extras(options)])
    }

    /// The place in `EXTRAS` with which this job has, or had, the hash `id`.
    pub fn extras_of(&self, id: &str) -> Option<usize> {
        (0..EXTRAS.len())
            .find(|&extras| id_of(&self.by_statement[extras]) == id || id_of(&self.by_spelling[extras]) == id)
    }
}

fn id_of(hash: &Sha256) -> String {
    hash.clone().finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The place of `options` in `EXTRAS`.
pub fn extras(options: &Options) -> usize {
    if options.sha { 2 } else { usize::from(options.rank) }
}

fn encoded(text: &str, primes: &[u64]) -> Vec<u8> {
    serde_json::to_vec(&(text, primes)).expect("a string and numbers")
}

/// The spelling in which an earlier release hashed a family: a space around each `=`, `+` and `-`, before a digit, and
/// beside a word. It takes `2! = x` for `2 != x`, so it serves only to recognise that release's files.
pub fn respaced(equation: &str) -> String {
    let mut text = String::new();
    for piece in equation.split_whitespace() {
        let letters_before = text.chars().rev().take_while(|c| c.is_alphabetic()).count();
        let letters_after = piece.chars().take_while(|c| c.is_alphabetic()).count();
        let joins_number = text.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_numeric);
        let joins_word = letters_before.min(letters_after) > 0 && letters_before.max(letters_after) > 1;
        text.extend([if joins_number || joins_word { " " } else { "" }, piece]);
    }
    text.replace('=', " = ").replace('+', " + ").replace('-', " - ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_spaces_without_meaning_are_forgotten() {
        for typed in ["y^2=x^3+kx-2k", " y ^ 2 =  x^3\t+ k x - 2 k"] {
            assert_eq!(respaced(typed), "y^2 = x^3 + kx - 2k");
        }
        for (first, second) in [("x 2", "x2"), ("1 2", "12"), ("k rows", "krows")] {
            assert_ne!(respaced(first), respaced(second));
        }
    }
}
