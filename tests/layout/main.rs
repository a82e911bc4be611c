//! Dependencies between source files run one way: no two Rust files import each other.
//!
//! A file that declares modules, such as a folder's `mod.rs`, may import those modules while they
//! import it. A name that such a file only passes on counts as an import of the file that defines
//! it.

mod modules;
mod source;

use std::fs;
use std::path::{Path, PathBuf};

use modules::Modules;

/// Every Rust file under `folder`, with its text. Build folders and hidden ones are left out.
fn rust_files(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if entry.file_type().unwrap().is_dir() && name != "target" && !name.starts_with('.') {
            files.extend(rust_files(&path));
        } else if name.ends_with(".rs") {
            let text = fs::read_to_string(&path).unwrap();
            files.push((path, text));
        }
    }
    files
}

#[test]
fn no_two_files_import_each_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = rust_files(root);
    assert!(files.len() > 100, "only {} files were found", files.len());
    let relative = |(path, text): (PathBuf, _)| (path.strip_prefix(root).unwrap().to_owned(), text);
    let pairs = Modules::new(files.into_iter().map(relative)).mutual_imports();
    assert!(pairs.is_empty(), "these files import each other:\n{}", pairs.join("\n"));
}

#[test]
fn every_way_to_import_is_seen() {
    let pairs_with = |text: &str| {
        let files = [
            ("lib.rs", "mod a; mod dir; pub use a::A; pub struct Root;"),
            ("a.rs", "use crate::{Root, dir::b::B}; pub struct A;"),
            ("dir/mod.rs", "pub mod b; pub use crate::a::A as Renamed; use crate::a::*;"),
            ("dir/b.rs", text),
        ];
        let pairs =
            Modules::new(files.map(|(path, text)| (path.into(), text.into()))).mutual_imports();
        pairs.iter().filter(|pair| pair.starts_with("a.rs") && pair.contains("b.rs")).count()
    };
    for import in [
        "use crate::a::A;",
        "use crate::{a::{self}, Root};",
        "use super::super::a::*;",
        "use super::Renamed;",
        "use super::A;",
        "use super::*; fn f(_: Renamed) {}",
        "const C: char = '\"'; fn f<'a>(_: &'a crate::A, _: char) { '\"'; }",
    ] {
        assert_eq!(pairs_with(import), 1, "{import}");
    }
    for other in [
        "use crate::Root;",
        "/// [`crate::A`]",
        r##"const S: [&str; 2] = ["\" crate::A", r#"" crate::A"#];"##,
        "#[cfg(test)]\nmod tests { use crate::A; }",
    ] {
        assert_eq!(pairs_with(other), 0, "{other}");
    }
}
