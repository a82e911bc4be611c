//! GNU grep's `--include`, `--exclude` and `--exclude-dir`: a path goes in, and whether to search
//! it comes out. They only narrow what the other filters let through.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::grep::options::NameRule;
use crate::outcome::Failure;

#[derive(Clone)]
pub struct Names {
    files: GlobSet,
    /// For each glob of `files`, whether it includes.
    includes: Vec<bool>,
    folders: GlobSet,
}

impl Names {
    /// `None` if there are no rules.
    pub fn new(rules: &[(NameRule, String)]) -> Result<Option<Names>, Failure> {
        if rules.is_empty() {
            return Ok(None);
        }
        let (mut files, mut folders) = (GlobSetBuilder::new(), GlobSetBuilder::new());
        let mut includes = Vec::new();
        for (rule, text) in rules {
            let mut glob = GlobBuilder::new(text.trim_end_matches('/'));
            let glob = glob.allow_unclosed_class(true).build().map_err(Failure::new)?;
            if *rule == NameRule::ExcludeDir {
                folders.add(glob);
            } else {
                files.add(glob);
                includes.push(*rule == NameRule::Include);
            }
        }
        let build = |set: GlobSetBuilder| set.build().map_err(Failure::new);
        Ok(Some(Names { files: build(files)?, includes, folders: build(folders)? }))
    }

    /// Judges a path found in a folder, by its last part.
    pub fn admit_found(&self, path: &Path, is_folder: bool) -> bool {
        self.admit(path.file_name().map(Path::new).into_iter(), is_folder)
    }

    /// Judges a path on the command line, by the whole of it and by each tail after a `/`.
    pub fn admit_named(&self, path: &Path, is_folder: bool) -> bool {
        let tails = std::iter::successors(Some(path.components()), |parts| {
            let mut rest = parts.clone();
            rest.next().and(rest.clone().next()).map(|_| rest)
        });
        self.admit(tails.map(|parts| parts.as_path()), is_folder)
    }

    /// The last rule that matches decides. If none does, the opposite of the first rule holds.
    fn admit<'a>(&self, mut names: impl Iterator<Item = &'a Path>, is_folder: bool) -> bool {
        if is_folder {
            return !names.any(|name| self.folders.is_match(name));
        }
        match names.flat_map(|name| self.files.matches(name)).max() {
            Some(last) => self.includes[last],
            None => self.includes.first() != Some(&true),
        }
    }
}
