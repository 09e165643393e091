//! Data moves one way through the stages: a folder imports only from those before it.

use std::{collections::BTreeSet, fs, path::Path};

/// The folders of the library, in the order of the flow.
const FLOW: [&str; 10] =
    ["base", "algebra", "elliptic", "language", "reduce", "routes", "solve", "proof", "view", "api"];

/// Folders that know nothing of these names: the routes are apart, and so are the group and the shells.
const APART: [(&str, &[&str]); 4] = [
    ("routes/logarithms", &["forms", "thue"]),
    ("routes/logarithms/shells", &["mordell_weil", "selmer"]),
    ("routes/forms", &["model", "mordell_weil", "shells"]),
    ("routes/thue", &["logarithms", "mordell_weil", "forms"]),
];

/// The source under a path, without comments and tests.
fn source(path: &Path) -> String {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().map(|entry| source(&entry.unwrap().path())).collect();
    } else if path.extension().is_none_or(|extension| extension != "rs") || path.ends_with("tests.rs") {
        return String::new();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect()
}

/// The first word of each path that starts at the root of the crate.
fn roots_of_paths(source: &str) -> BTreeSet<String> {
    let mut roots = BTreeSet::new();
    for rest in source.split("crate::").skip(1) {
        let (mut depth, mut starts) = (0, vec![rest]);
        for (place, character) in rest.char_indices().filter(|_| rest.starts_with('{')) {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (character, depth) {
                (_, 0) => break,
                ('{' | ',', 1) => starts.push(rest[place + 1..].trim_start()),
                _ => {}
            }
        }
        roots.extend(starts.into_iter().map(first_word).filter(|word| !word.is_empty()));
    }
    roots
}

fn first_word(text: &str) -> String {
    text.chars().take_while(|&next| next.is_alphanumeric() || next == '_').collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|next: char| !next.is_alphanumeric() && next != '_')
}

fn library(path: &str) -> String {
    source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(path))
}

#[test]
fn no_folder_imports_against_the_flow() {
    let root = library("lib.rs");
    let declared = root.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    assert_eq!(BTreeSet::from_iter(declared.map(first_word)), FLOW.map(String::from).into());
    // A name that the root exports belongs to the folder that it comes from.
    let owner = |name: String| {
        if FLOW.contains(&name.as_str()) {
            return name;
        }
        let mut exports = root.split("pub use ").skip(1).map(|export| export.split(';').next().unwrap());
        first_word(exports.find(|export| words(export).any(|word| word == name)).expect(&name))
    };
    let mut wrong = Vec::new();
    for (place, folder) in FLOW.into_iter().enumerate() {
        for other in roots_of_paths(&library(folder)).into_iter().map(owner) {
            if !FLOW[..=place].contains(&other.as_str()) {
                wrong.push(format!("{folder} imports {other}"));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn the_routes_know_nothing_of_each_other() {
    for (folder, others) in APART {
        let source = library(folder);
        let imports = source.split("use ").skip(1).map(|import| import.split(';').next().unwrap());
        for import in imports.filter(|import| import.starts_with("crate::") || import.starts_with("super::")) {
            assert!(!words(import).any(|word| others.contains(&word)), "{folder} imports {import}");
        }
    }
}

#[test]
fn imports_are_seen_in_every_spelling() {
    let source = "use crate::{Error, curve::{Curve, Point},\n    solve::Route}; fn f() { crate::view::plot() }";
    assert_eq!(Vec::from_iter(roots_of_paths(source)), ["Error", "curve", "solve", "view"]);
}
