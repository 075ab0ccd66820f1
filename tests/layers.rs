//! Imports run one way, in every folder of every crate.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// A folder's own file. It is above all the folder's modules.
const OWN_FILES: [&str; 3] = ["mod", "lib", "main"];
/// Items of a crate's root that are no modules and need none: the binary's version, and an exported macro.
const ROOT_ITEMS: [&str; 3] = ["VERSION", "BUILD", "message"];

/// The Rust files and the folders in `folder`, without the tests.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_rust = |path: &PathBuf| path.is_dir() || path.extension().is_some_and(|it| it == "rs");
    paths.filter(|path| is_rust(path) && stem(path) != "tests").collect()
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_str().unwrap().to_owned()
}

/// The code of a file on one line, without its comments, its tests and the paths in `pub(in ...)`.
fn code(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap().replace("pub(in crate::", "pub(in ");
    let lines = text.split("mod tests {").next().unwrap().lines().map(str::trim);
    lines.filter(|line| !line.starts_with("//")).map(|line| format!(" {line}")).collect()
}

/// The paths that `text` starts with. `a::{b, c::d}` gives `a::b` and `a::c::d`. Also returns the rest of the text.
fn paths(text: &str) -> (Vec<Vec<String>>, &str) {
    let text = text.trim_start();
    if let Some(mut rest) = text.strip_prefix('{') {
        let mut all = Vec::new();
        loop {
            let (more, after) = paths(rest);
            all.extend(more);
            let end = after.find([',', '}']).unwrap();
            rest = &after[end + 1..];
            if after[end..].starts_with('}') {
                return (all, rest);
            }
        }
    }
    let (name, rest) =
        text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    match rest.strip_prefix("::") {
        _ if name.is_empty() => (Vec::new(), rest),
        None => (vec![vec![name.into()]], rest),
        Some(tail) => {
            let (tails, rest) = paths(tail);
            (tails.into_iter().map(|tail| [vec![name.into()], tail].concat()).collect(), rest)
        }
    }
}

/// Each path from the crate's root that the files in `entry` name. `module` is the path of `entry`.
fn imports(entry: &Path, module: &[String]) -> Vec<Vec<String>> {
    if entry.is_dir() {
        let within = |path: &PathBuf| {
            let own = Some(stem(path)).filter(|name| !OWN_FILES.contains(&name.as_str()));
            imports(path, &[module, own.as_slice()].concat())
        };
        return entries(entry).iter().flat_map(within).collect();
    }
    let code = code(entry);
    let starts = code.match_indices("crate::").chain(code.match_indices("super::"));
    // `$crate` in a macro's body is no import of the macro's own module.
    let written =
        starts.filter(|&(at, _)| !code[..at].ends_with([':', '$'])).flat_map(|(at, _)| paths(&code[at..]).0);
    let from_root = |path: Vec<String>| match path.iter().take_while(|name| *name == "super").count() {
        0 => path[1..].to_vec(),
        ups => [&module[..module.len() - ups], &path[ups..]].concat(),
    };
    written.map(from_root).collect()
}

/// The modules in `folder` and below it that are in a cycle, or above one. Taking an item from a folder's own file
/// counts as a cycle too. `module` is the path of `folder`.
fn tangled(folder: &Path, module: &[String]) -> Vec<String> {
    let (mut left, mut found) = (BTreeMap::<String, BTreeSet<String>>::new(), Vec::new());
    for entry in entries(folder).iter().filter(|entry| !OWN_FILES.contains(&stem(entry).as_str())) {
        let (name, own) = (stem(entry), [module, &[stem(entry)]].concat());
        let siblings =
            imports(entry, &own).into_iter().filter_map(|it| it.strip_prefix(module)?.first().cloned());
        let is_root_item = |it: &String| module.is_empty() && ROOT_ITEMS.contains(&it.as_str());
        left.entry(name.clone()).or_default().extend(siblings.filter(|it| *it != name && !is_root_item(it)));
        if entry.is_dir() {
            found.extend(tangled(entry, &own));
        }
    }
    while let Some(lowest) = left.iter().find(|(_, imports)| imports.is_empty()).map(|(name, _)| name.clone())
    {
        left.remove(&lowest);
        left.values_mut().for_each(|imports| imports.retain(|name| *name != lowest));
    }
    found.extend(left.into_keys().map(|name| [module, &[name]].concat().join("::")));
    found
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn no_module_imports_one_that_imports_it() {
    let crates = entries(&root().join("crates"));
    assert!(crates.len() >= 3);
    for folder in crates.into_iter().chain([root().into()]) {
        assert_eq!(tangled(&folder.join("src"), &[]), [""; 0], "in {}", folder.display());
    }
}

#[test]
fn the_circuit_the_proof_and_the_search_import_no_one_method() {
    let core = root().join("crates/rsqrt-core/src");
    let methods =
        Vec::from_iter(entries(&core.join("method")).iter().filter(|it| it.is_dir()).map(|it| stem(it)));
    assert!(methods.contains(&"newton".into()));
    // `check` names the tables that it can recognise in a user's file.
    for entry in entries(&core).iter().filter(|it| !["method", "check", "lib"].contains(&stem(it).as_str())) {
        let named = imports(entry, &[stem(entry)])
            .into_iter()
            .find(|path| path.iter().any(|it| methods.contains(it)));
        assert_eq!(named, None, "in {}", entry.display());
    }
}

#[test]
fn a_cycle_is_found_at_any_depth() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("e")).unwrap();
    let files = [
        ("a", "use super::{c::{C, D}, b};"),
        ("b", "use crate::a::A;"),
        ("c", "// use super::a;"),
        ("d", "use super::Item;"),
        ("e/f", "use crate::e::g::G; use super::super::c;"),
        ("e/g", "fn g() { super::f::f() }"),
    ];
    for (name, text) in files {
        fs::write(folder.path().join(format!("{name}.rs")), text).unwrap();
    }
    assert_eq!(tangled(folder.path(), &[]), ["e::f", "e::g", "a", "b", "d"]);
}
