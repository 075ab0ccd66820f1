//! Imports run one way, in the core and in the binary.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn entries(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| !path.with_extension("").ends_with("tests")).collect()
}

/// The code of a file or a folder, without comments and tests.
fn code(path: &Path) -> String {
    if path.is_dir() {
        return entries(path).iter().map(|path| code(path)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.split("mod tests {").next().unwrap().lines();
    lines.filter(|line| !line.trim_start().starts_with("//")).map(|line| format!(" {line}")).collect()
}

/// The first name of each path that starts with `prefix`.
fn named_after(prefix: &str, code: &str) -> BTreeSet<String> {
    let name =
        |path: &str| path.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect();
    let mut names = BTreeSet::new();
    for rest in code.split(prefix).skip(1) {
        match rest.strip_prefix('{') {
            Some(list) => names.extend(list.split('}').next().unwrap().split(',').map(name)),
            None => names.extend([name(rest)]),
        }
    }
    names
}

/// The modules of `folder` that are in a cycle or above one. A folder's own file is above all its modules,
/// so taking an item from it makes a cycle too.
fn tangled(folder: &Path, prefix: &str) -> Vec<String> {
    let stem = |path: &Path| path.file_stem().unwrap().to_str().unwrap().to_owned();
    let imports = entries(folder).into_iter().map(|path| (stem(&path), named_after(prefix, &code(&path))));
    let mut left: BTreeMap<_, _> =
        imports.filter(|(name, _)| !["mod", "lib", "main"].contains(&name.as_str())).collect();
    // A folder may name itself, and the binary's version is no module.
    for (own, imports) in &mut left {
        imports.retain(|name| ![own, "VERSION", "BUILD"].contains(&name.as_str()));
    }
    while let Some(lowest) = left.iter().find(|(_, imports)| imports.is_empty()).map(|(name, _)| name.clone())
    {
        left.remove(&lowest);
        left.values_mut().for_each(|imports| imports.retain(|name| *name != lowest));
    }
    left.into_keys().collect()
}

#[test]
fn no_module_imports_one_that_imports_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let core = root.join("crates/rsqrt-core/src");
    assert_eq!(tangled(&core, " crate::"), [""; 0]);
    assert_eq!(tangled(&root.join("src"), " crate::"), [""; 0]);
    let of_binary = ["src/jobs", "src/report", "src/request"].map(|folder| root.join(folder));
    for folder in entries(&core).into_iter().filter(|path| path.is_dir()).chain(of_binary) {
        assert_eq!(tangled(&folder, "super::"), [""; 0], "in {}", folder.display());
    }
}

#[test]
fn a_cycle_is_found() {
    let folder = tempfile::tempdir().unwrap();
    let files =
        [("a", "use super::{b, c};"), ("b", "use super::a::A;"), ("c", ""), ("d", "use super::Item;")];
    for (name, text) in files {
        fs::write(folder.path().join(format!("{name}.rs")), text).unwrap();
    }
    assert_eq!(tangled(folder.path(), "super::"), ["a", "b", "d"]);
}
