//! Source files in; the tree of their modules, and the file that each path leads to, out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::source::Source;

/// Globs can lead round in a circle. No real name is passed on by more files than this.
const MAX_HOPS: u32 = 6;

/// The files, which all else here names by their indexes.
pub struct Modules {
    files: Vec<(PathBuf, Source)>,
    parents: BTreeMap<usize, usize>,
    children: BTreeMap<(usize, String), usize>,
}

impl Modules {
    pub fn new(files: impl IntoIterator<Item = (PathBuf, String)>) -> Self {
        let mut files: Vec<_> =
            files.into_iter().map(|(path, text)| (path, Source::new(&text))).collect();
        files.sort_by(|a, b| a.0.cmp(&b.0));
        let index: BTreeMap<&Path, usize> =
            files.iter().map(|(path, _)| path.as_path()).zip(0..).collect();
        let (mut parents, mut children) = (BTreeMap::new(), BTreeMap::new());
        for (parent, (path, source)) in files.iter().enumerate() {
            for (name, given) in &source.modules {
                // A file that is borrowed from another folder with `../` has its parent there.
                let names = match given {
                    Some(given) => vec![given.clone()],
                    None => vec![format!("{name}.rs"), format!("{name}/mod.rs")],
                };
                let mut places = names.iter().flat_map(|name| {
                    [path.with_extension("").join(name), path.with_file_name(name)]
                });
                if let Some(&child) = places.find_map(|place| index.get(place.as_path())) {
                    parents.insert(child, parent);
                    children.insert((parent, name.clone()), child);
                }
            }
        }
        Self { files, parents, children }
    }

    /// A line for each pair of files that import each other, with a path by which each does.
    pub fn mutual_imports(&self) -> Vec<String> {
        let mut imports = BTreeMap::new();
        for (file, (_, source)) in self.files.iter().enumerate() {
            for path in &source.paths {
                // One name alone may be a variable. It is an import only of what a glob brings in.
                let is_local = path.len() == 1 && !path[0].starts_with(char::is_uppercase);
                if let Some(target) = self.resolve(file, path, MAX_HOPS).filter(|_| !is_local) {
                    imports.insert((file, target), path.join("::"));
                }
            }
        }
        let line = |(&(a, b), there): (&(usize, usize), &String)| {
            let back = imports.get(&(b, a)).filter(|_| a < b)?;
            let is_family =
                self.ancestors(a).any(|up| up == b) || self.ancestors(b).any(|up| up == a);
            let [a, b] = [a, b].map(|file| self.files[file].0.display());
            (!is_family).then(|| format!("{a} ({there}) and {b} ({back})"))
        };
        imports.iter().filter_map(line).collect()
    }

    /// The file itself, then its parent, and so on to the root of its crate.
    fn ancestors(&self, file: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(file), |file| self.parents.get(file).copied())
    }

    /// The file that defines what `path` names in `file`. `None` if it is outside the crate.
    fn resolve(&self, file: usize, path: &[String], hops: u32) -> Option<usize> {
        let mut at = self.look_up(file, path.first()?, hops)?;
        for (before, name) in path.iter().zip(&path[1..]) {
            // What follows a type is one of its members.
            if before.starts_with(char::is_uppercase) {
                break;
            }
            at = self.look_up(at, name, hops).unwrap_or(at);
        }
        Some(at)
    }

    fn look_up(&self, file: usize, name: &str, hops: u32) -> Option<usize> {
        let source = &self.files[file].1;
        match name {
            "crate" => self.ancestors(file).last(),
            "super" => self.parents.get(&file).copied(),
            "self" => Some(file),
            _ => self.children.get(&(file, name.to_owned())).copied().or_else(|| {
                let hops = hops.checked_sub(1)?;
                if let Some(path) = source.imports.get(name) {
                    return self.resolve(file, path, hops);
                }
                if source.items.contains(name) {
                    return Some(file);
                }
                let mut globs =
                    source.globs.iter().filter_map(|glob| self.resolve(file, glob, hops));
                globs.find_map(|module| self.look_up(module, name, hops))
            }),
        }
    }
}
