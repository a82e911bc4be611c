//! GNU grep's `--include`, `--exclude` and their kin: a path goes in, and whether to search it
//! comes out. They only narrow what the other filters let through.

use std::path::Path;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

use crate::grep::debug;
use crate::grep::list_file::ListFile;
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
        let mut add = |rule: NameRule, text: &str| {
            let mut glob = GlobBuilder::new(text.trim_end_matches('/'));
            let glob = glob.allow_unclosed_class(true).build().map_err(Failure::new)?;
            if rule == NameRule::ExcludeDir {
                folders.add(glob);
            } else {
                files.add(glob);
                includes.push(rule == NameRule::Include);
            }
            Ok::<(), Failure>(())
        };
        for (rule, text) in rules {
            if *rule == NameRule::ExcludeFrom {
                let file = ListFile::read(Path::new(text))?;
                let mut globs = file.lines().map(str::trim_end).filter(|glob| !glob.is_empty());
                globs.try_for_each(|glob| add(NameRule::Exclude, glob))?;
            } else {
                add(*rule, text)?;
            }
        }
        let build = |set: GlobSetBuilder| set.build().map_err(Failure::new);
        Ok(Some(Names { files: build(files)?, includes, folders: build(folders)? }))
    }

    /// Judges a path found in a folder, by its last part.
    pub fn admit_found(&self, path: &Path, is_folder: bool) -> bool {
        self.admit(path, path.file_name().map(Path::new).into_iter(), is_folder)
    }

    /// Judges a path on the command line, by the whole of it and by each tail after a `/`.
    pub fn admit_named(&self, path: &Path, is_folder: bool) -> bool {
        let tails = std::iter::successors(Some(path.components()), |parts| {
            let mut rest = parts.clone();
            rest.next().and(rest.clone().next()).map(|_| rest)
        });
        self.admit(path, tails.map(|parts| parts.as_path()), is_folder)
    }

    /// The last rule that matches decides. If none does, the opposite of the first rule holds.
    fn admit<'a>(
        &self,
        path: &Path,
        mut names: impl Iterator<Item = &'a Path>,
        is_folder: bool,
    ) -> bool {
        let refusal = if is_folder {
            names.any(|name| self.folders.is_match(name)).then_some("--exclude-dir matches it")
        } else if let Some(last) = names.flat_map(|name| self.files.matches(name)).max() {
            (!self.includes[last]).then_some("--exclude matches it")
        } else {
            (self.includes.first() == Some(&true)).then_some("no --include matches it")
        };
        refusal.inspect(|reason| debug::skipped(path, reason)).is_none()
    }
}
