//! Data moves one way through the stages: a module imports only from those before it.

use std::{collections::BTreeSet, fs, path::Path};

/// Every module of the library, in the order of the flow.
const FLOW: &str = "error primes number options parallel budget versions algebra class_group curve lattice \
    point_sieve l_series cubic_forms \
    equation problem model selmer four_descent mordell_weil bound shells forms thue \
    solve describe view certificate verify posed internals";

/// The stages of the two routes know nothing of each other, and the group knows no model.
const APART: [(&str, &[&str]); 5] = [
    ("selmer", &["equation", "problem", "model"]),
    ("mordell_weil", &["equation", "problem", "model"]),
    ("shells", &["mordell_weil", "selmer"]),
    ("forms", &["mordell_weil", "shells"]),
    ("thue", &["model", "mordell_weil", "shells", "forms"]),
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

#[test]
fn no_module_imports_against_the_flow() {
    let (folder, flow) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::from_iter(FLOW.split_whitespace()));
    let library = source(&folder.join("lib.rs"));
    let declared = library.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    assert_eq!(BTreeSet::from_iter(declared.map(first_word)), flow.iter().map(|name| name.to_string()).collect());
    // A name that the root exports belongs to the module that it comes from.
    let owner = |name: String| {
        let exports = library.split("pub use ").skip(1).map(|export| export.split(';').next().unwrap());
        let has_name =
            |export: &&str| export.split(|next: char| !next.is_alphanumeric() && next != '_').any(|word| word == name);
        if flow.contains(&name.as_str()) { name } else { first_word(exports.into_iter().find(has_name).expect(&name)) }
    };
    let mut wrong = Vec::new();
    for (place, &module) in flow.iter().enumerate() {
        let (as_folder, as_file) = (folder.join(module), folder.join(format!("{module}.rs")));
        let imports = roots_of_paths(&source(if as_folder.is_dir() { &as_folder } else { &as_file }));
        let apart = APART.iter().find(|(name, _)| *name == module).map_or(&[][..], |(_, others)| others);
        let is_wrong = |other: &String| !flow[..=place].contains(&other.as_str()) || apart.contains(&other.as_str());
        wrong.extend(imports.into_iter().map(owner).filter(is_wrong).map(|other| format!("{module} imports {other}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn imports_are_seen_in_every_spelling() {
    let source = "use crate::{Error, curve::{Curve, Point},\n    solve::Route}; fn f() { crate::view::plot() }";
    assert_eq!(Vec::from_iter(roots_of_paths(source)), ["Error", "curve", "solve", "view"]);
}
