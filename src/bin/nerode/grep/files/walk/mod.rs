//! Folders go in, and the files in them that the filters admit come out, on several threads.
//!
//! This is the fast twin of the `ignore` crate's walker, for Linux and the usual flags. For a tree
//! of small files the walk is much of the search. So nothing is allocated for a file, a file is
//! opened by its name in a folder that is open already, and no thread sleeps while there is work.
//!
//! Each thread goes depth first. One that has run out joins another in its outermost folder, and
//! they take its entries in turn.

mod board;
mod listing;
mod scope;

use std::collections::HashMap;
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::Match;
use rustix::fs::FileType;

use self::board::{Board, Seat};
use self::listing::{Entry, Listing};
use self::scope::Scope;
use super::rules::Rules;
use crate::grep::debug;
use crate::grep::options::Filters;
use crate::grep::system::{self, OutputFile};
use crate::grep::trouble::Trouble;

/// A folder that was named.
struct Root {
    /// The bytes that it takes in the paths of what it holds.
    length: usize,
    absolute: PathBuf,
}

struct Folder {
    path: PathBuf,
    root: Arc<Root>,
    scope: Arc<Scope>,
    listing: Listing,
    /// The entries that threads have taken.
    taken: AtomicUsize,
}

pub struct Walk<'a> {
    rules: &'a Rules<'a>,
    trouble: &'a Trouble,
    output: Option<OutputFile>,
    roots: &'a [&'a Path],
    roots_taken: AtomicUsize,
    everywhere: Arc<Scope>,
    /// The scopes in the folders above the roots, which most often share them.
    above: Mutex<HashMap<PathBuf, Arc<Scope>>>,
    board: Board<Folder>,
}

impl<'a> Walk<'a> {
    /// Whether it can do all that `filters` ask for. Each is named, so that a new one is not missed.
    pub fn serves(filters: &Filters) -> bool {
        let Filters {
            follow,
            one_file_system,
            max_depth,
            max_filesize,
            sort,
            recursive: _,
            globs: _,
            iglobs: _,
            glob_ignore_case: _,
            names: _,
            types: _,
            ignore_files: _,
            ignore_files_ignore_case: _,
            no_ignore_dot: _,
            no_ignore_exclude: _,
            no_ignore_files: _,
            no_ignore_global: _,
            no_ignore_parent: _,
            no_ignore_vcs: _,
            no_require_git: _,
            unrestricted: _,
            hidden: _,
        } = filters;
        let has_limits = *one_file_system || max_depth.is_some() || max_filesize.is_some();
        !(*follow || has_limits || sort.is_some() || debug::is_on())
    }

    pub fn new(rules: &'a Rules, roots: &'a [&'a Path], trouble: &'a Trouble) -> Self {
        Walk {
            rules,
            trouble,
            output: rules.skip_output.then(OutputFile::find).flatten(),
            roots,
            roots_taken: 0.into(),
            everywhere: Scope::new(rules.filters, |error| trouble.bad_rule(error)).into(),
            above: Mutex::default(),
            board: Board::new(),
        }
    }

    /// Does this thread's share, for as long as `goes_on`. `visit` is given each file's path, and its
    /// folder if that is open. A thread keeps only the last one open, however deep the tree is.
    pub fn work(&self, goes_on: impl Fn() -> bool, mut visit: impl FnMut(&Path, Option<&File>)) {
        let mut lister =
            Lister { walk: self, seat: self.board.seat(), room: Vec::new(), last: None };
        let (mut stack, mut path) = (Vec::<Arc<Folder>>::new(), PathBuf::new());
        while goes_on() {
            let Some(folder) = stack.last() else {
                match self.roots.get(self.roots_taken.fetch_add(1, Ordering::Relaxed)) {
                    Some(root) => stack.extend(lister.enter_root(root)),
                    None => match lister.seat.next() {
                        Some(folder) => stack.push(folder),
                        None => break,
                    },
                }
                continue;
            };
            let Some(entry) = folder.listing.get(folder.taken.fetch_add(1, Ordering::Relaxed))
            else {
                lister.seat.take_down(folder);
                stack.pop();
                continue;
            };
            path.clone_from(&folder.path);
            path.push(entry.name);
            match entry.kind {
                FileType::RegularFile if self.admits(folder, &entry, &path) => {
                    visit(&path, lister.handle(folder));
                }
                FileType::Directory if self.admits(folder, &entry, &path) => {
                    let inner = lister.enter(&path, &folder.root, &folder.scope);
                    stack.extend(inner);
                }
                _ => {}
            }
        }
    }

    /// Whether the `entry` of `folder`, which is at `path`, is searched or entered.
    fn admits(&self, folder: &Folder, entry: &Entry, path: &Path) -> bool {
        let Rules { filters, globs, types, names, .. } = self.rules;
        let (is_folder, bare) =
            (entry.kind == FileType::Directory, system::without_dot_slash(path));
        let verdict = match globs.matched(bare, is_folder).map(drop) {
            Match::None => {
                match folder.scope.judge(bare, || folder.root.resolve(path), is_folder) {
                    Match::Ignore(()) => return false,
                    by_rule => types.matched(bare, is_folder).map(drop).or(by_rule),
                }
            }
            by_glob => by_glob,
        };
        // ripgrep does not hide a name that also ends with a dot.
        let is_hidden = matches!(entry.name.as_bytes(), [b'.', .., last] if *last != b'.');
        let is_output = |output: &OutputFile| output.is_at(path, entry.inode);
        (verdict.is_whitelist() || verdict.is_none() && (filters.hidden || !is_hidden))
            && !self.output.as_ref().is_some_and(is_output)
            && names.as_ref().is_none_or(|names| names.admit_found(path, is_folder))
    }

    /// What is in force in the named folder whose `absolute` path this is, but for its own files.
    fn inherited(&self, absolute: &Path) -> Scope {
        let (filters, mut errors) = (self.rules.filters, Vec::new());
        let mut above = self.above.lock().unwrap_or_else(PoisonError::into_inner);
        let mut scope = Arc::clone(&self.everywhere);
        let are_needed = !(filters.no_ignore_parent && filters.no_ignore_vcs);
        let parents: Vec<&Path> = absolute.ancestors().skip(1).filter(|_| are_needed).collect();
        for &parent in parents.iter().rev() {
            scope = Arc::clone(above.entry(parent.into()).or_insert_with(|| {
                let (inner, error) =
                    scope.enter(parent, |name| parent.join(name).exists(), filters);
                errors.extend(error);
                inner
            }));
        }
        // As in ripgrep, these mistakes also set the exit status.
        scope::as_one(errors).into_iter().for_each(|error| self.trouble.report(error));
        scope.inherit(filters)
    }
}

impl Root {
    /// The absolute form of a `path` below it.
    fn resolve(&self, path: &Path) -> PathBuf {
        let below = &path.as_os_str().as_bytes()[self.length..];
        self.absolute.join(OsStr::from_bytes(below.strip_prefix(b"/").unwrap_or(below)))
    }
}

/// What one thread lists folders with.
struct Lister<'a> {
    walk: &'a Walk<'a>,
    seat: Seat<'a, Folder>,
    room: Vec<u8>,
    /// The last folder that it has listed.
    last: Option<(Arc<Folder>, File)>,
}

impl Lister<'_> {
    fn enter_root(&mut self, path: &Path) -> Option<Arc<Folder>> {
        // One that cannot be resolved has no folders above it.
        let absolute = path.canonicalize().unwrap_or_default();
        let scope = self.walk.inherited(&absolute).into();
        self.enter(path, &Root { length: path.as_os_str().len(), absolute }.into(), &scope)
    }

    /// Lists the folder at `path`, which lies in the scope `outer`, and lets other threads help.
    fn enter(&mut self, path: &Path, root: &Arc<Root>, outer: &Arc<Scope>) -> Option<Arc<Folder>> {
        let Walk { rules, trouble, .. } = self.walk;
        let fail = |name: Option<&OsStr>, error: io::Error| {
            let place = name.map_or(path.into(), |name| path.join(name));
            trouble.report(format_args!("{}: {error}", place.display()));
        };
        self.last = None;
        let handle = listing::open(path).map_err(|error| fail(None, error)).ok()?;
        self.room.reserve(listing::READ);
        let listing = Listing::read(&handle, self.room.spare_capacity_mut(), fail);
        let (scope, error) = outer.enter(path, |name| listing.has(name), rules.filters);
        error.into_iter().for_each(|error| trouble.bad_rule(error));
        let (path, root) = (path.into(), Arc::clone(root));
        let folder = Arc::new(Folder { path, root, scope, listing, taken: 0.into() });
        if folder.listing.len() > 1 {
            self.seat.post(&folder);
        }
        self.last = Some((Arc::clone(&folder), handle));
        Some(folder)
    }

    fn handle(&self, folder: &Arc<Folder>) -> Option<&File> {
        self.last.as_ref().filter(|(last, _)| Arc::ptr_eq(last, folder)).map(|(_, handle)| handle)
    }
}
