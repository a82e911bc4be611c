//! Folders go in, each after the one that holds it, and the ignore files in force there come out.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use ignore::{Error, Match};

use crate::grep::files::rules::current_folder;
use crate::grep::options::Filters;

/// The kinds of ignore file. Any rule of one kind outranks all those of the kinds after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Ripgrep,
    Dot,
    Git,
    Exclude,
    Global,
    /// `--ignore-file`
    Named,
}

#[derive(Clone)]
struct IgnoreFile {
    rank: Rank,
    rules: Arc<Gitignore>,
    /// It lies above the folder that was named, and so is asked about absolute paths.
    is_above: bool,
}

#[derive(Clone)]
pub struct Scope {
    /// By rank, and within that from the nearest folder to the farthest. None is empty.
    files: Vec<IgnoreFile>,
    /// Git's files count only in a repository.
    obeys_git: bool,
}

impl Scope {
    /// The files that are in force everywhere. Their mistakes go to `warn`.
    pub fn new(filters: &Filters, warn: impl Fn(Error)) -> Scope {
        let mut scope = Scope { files: Vec::new(), obeys_git: filters.no_require_git };
        for path in filters.ignore_files.iter().filter(|_| !filters.no_ignore_files) {
            // As in ripgrep, these are the only ones that always heed case.
            let mut builder = GitignoreBuilder::new(current_folder());
            let mut errors = Vec::from_iter(builder.add(path));
            scope.add(Rank::Named, build(&builder, &mut errors));
            as_one(errors).into_iter().for_each(&warn);
        }
        if !filters.no_ignore_vcs && !filters.no_ignore_global {
            scope.add(Rank::Global, builder(&current_folder(), filters).build_global().0);
        }
        scope
    }

    /// The scope in `folder`, and the mistakes in its files. A name for which `may_have` is false is
    /// not looked for.
    pub fn enter(
        self: &Arc<Self>,
        folder: &Path,
        may_have: impl Fn(&str) -> bool,
        filters: &Filters,
    ) -> (Arc<Scope>, Option<Error>) {
        let (mut scope, mut errors) = (Arc::clone(self), Vec::new());
        let (obeys_dot, obeys_git) = (!filters.no_ignore_dot, !filters.no_ignore_vcs);
        let has = |name| may_have(name) && folder.join(name).exists();
        if obeys_git && !filters.no_require_git && (has(".git") || has(".jj")) {
            // The rules of an outer repository end here.
            let Scope { files, obeys_git } = Arc::make_mut(&mut scope);
            files.retain(|file| !matches!(file.rank, Rank::Git | Rank::Exclude));
            *obeys_git = true;
        }
        for (rank, name, is_obeyed) in [
            (Rank::Ripgrep, ".rgignore", obeys_dot),
            (Rank::Dot, ".ignore", obeys_dot),
            (Rank::Git, ".gitignore", obeys_git),
            (Rank::Exclude, ".git", obeys_git && !filters.no_ignore_exclude),
        ] {
            if !is_obeyed || !may_have(name) {
                continue;
            }
            let path = match rank {
                Rank::Exclude => exclude_file(folder.join(name), filters, &mut errors),
                _ => Some(folder.join(name)),
            };
            let mut builder = builder(folder, filters);
            // A file that cannot be read is passed over without a word.
            errors.extend(path.and_then(|path| builder.add(path)).filter(|error| !error.is_io()));
            Arc::make_mut(&mut scope).add(rank, build(&builder, &mut errors));
        }
        (scope, as_one(errors))
    }

    /// What is in force in a named folder before its own files are, given the scope in its parent.
    pub fn inherit(&self, filters: &Filters) -> Scope {
        let mut scope = self.clone();
        scope.files.retain_mut(|file| {
            file.is_above = file.rank < Rank::Global;
            !(file.is_above && filters.no_ignore_parent)
        });
        scope
    }

    /// What the first rule that matches says of `path`, whose `absolute` form is found on demand.
    pub fn judge(&self, path: &Path, absolute: impl Fn() -> PathBuf, is_folder: bool) -> Match<()> {
        let mut known = None;
        for IgnoreFile { rank, rules, is_above } in &self.files {
            if self.obeys_git || !(Rank::Git..=Rank::Global).contains(rank) {
                let path = if *is_above { known.get_or_insert_with(&absolute) } else { path };
                let verdict = rules.matched(path, is_folder).map(drop);
                if !verdict.is_none() {
                    return verdict;
                }
            }
        }
        Match::None
    }

    /// Puts `rules` before the others of their rank.
    fn add(&mut self, rank: Rank, rules: Gitignore) {
        if !rules.is_empty() {
            let place = self.files.partition_point(|file| file.rank < rank);
            self.files.insert(place, IgnoreFile { rank, rules: rules.into(), is_above: false });
        }
    }
}

fn builder(folder: &Path, filters: &Filters) -> GitignoreBuilder {
    let mut builder = GitignoreBuilder::new(folder);
    builder.case_insensitive(filters.ignore_files_ignore_case).expect("it has no globs to remake");
    builder
}

fn build(builder: &GitignoreBuilder, errors: &mut Vec<Error>) -> Gitignore {
    builder.build().map_err(|error| errors.push(error)).unwrap_or_else(|()| Gitignore::empty())
}

/// One message for all the `errors`, if there are any.
pub fn as_one(errors: Vec<Error>) -> Option<Error> {
    (!errors.is_empty()).then_some(Error::Partial(errors))
}

/// The exclude file of the repository whose `.git` is at `git`. In a linked worktree that is a file,
/// which names a folder, in which `commondir` names the folder that all the worktrees share.
fn exclude_file(git: PathBuf, filters: &Filters, errors: &mut Vec<Error>) -> Option<PathBuf> {
    const EXCLUDE: &str = "info/exclude";
    if filters.no_require_git || !fs::metadata(&git).is_ok_and(|metadata| metadata.is_file()) {
        return Some(git.join(EXCLUDE));
    }
    let mut first_line = |path: PathBuf, file: io::Result<File>| {
        let line = file.and_then(|file| BufReader::new(file).lines().next().transpose());
        line.map_err(|error| errors.push(Error::WithPath { path, err: Error::Io(error).into() }))
            .ok()?
    };
    let pointer = first_line(git.clone(), File::open(git))?;
    let own = Path::new(pointer.strip_prefix("gitdir: ")?);
    // A submodule has none.
    let file = File::open(own.join("commondir")).ok()?;
    let shared = first_line(own.join("commondir"), Ok(file))?;
    Some(if shared.starts_with('.') { own.join(shared) } else { shared.into() }.join(EXCLUDE))
}
