//! The flags that filter files go in, and a walker of folders that obeys them comes out.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};
use ignore::types::{Types, TypesBuilder};

use super::names::Names;
use crate::grep::options::{Filters, Sort, SortKey, TypeRule};
use crate::grep::trouble::Trouble;
use crate::outcome::{Failure, Outcome};

pub struct Rules<'a> {
    pub filters: &'a Filters,
    pub globs: Override,
    pub types: Types,
    pub names: Option<Names>,
    /// Whether to pass over the file that standard output goes to.
    pub skip_output: bool,
}

impl<'a> Rules<'a> {
    pub fn new(filters: &'a Filters, skip_output: bool) -> Result<Self, Failure> {
        Ok(Rules {
            filters,
            globs: match filters.glob_ignore_case {
                true => globs(&[], &[&filters.globs[..], &filters.iglobs].concat())?,
                false => globs(&filters.globs, &filters.iglobs)?,
            },
            types: if filters.types.is_empty() { Types::empty() } else { types(filters)? },
            names: Names::new(&filters.names)?,
            skip_output,
        })
    }

    /// A walker over `first` and then `others`.
    pub fn walker(&self, first: &Path, others: &[&Path], trouble: &Trouble) -> WalkBuilder {
        let filters = self.filters;
        let mut walker = WalkBuilder::new(first);
        for folder in others {
            walker.add(folder);
        }
        walker
            .current_dir(current_folder())
            .max_depth(filters.max_depth)
            .max_filesize(filters.max_filesize)
            .follow_links(filters.follow)
            .same_file_system(filters.one_file_system)
            .skip_stdout(self.skip_output)
            .overrides(self.globs.clone())
            .types(self.types.clone())
            .hidden(!filters.hidden)
            .parents(!filters.no_ignore_parent)
            .ignore(!filters.no_ignore_dot)
            .git_ignore(!filters.no_ignore_vcs)
            .git_global(!filters.no_ignore_vcs && !filters.no_ignore_global)
            .git_exclude(!filters.no_ignore_vcs && !filters.no_ignore_exclude)
            .require_git(!filters.no_require_git);
        for path in filters.ignore_files.iter().filter(|_| !filters.no_ignore_files) {
            if let Some(error) = walker.add_ignore(path) {
                trouble.bad_rule(error);
            }
        }
        walker.ignore_case_insensitive(filters.ignore_files_ignore_case);
        if !filters.no_ignore_dot {
            walker.add_custom_ignore_filename(".rgignore");
        }
        if filters.sort == Some(Sort { key: SortKey::Path, descending: false }) {
            walker.sort_by_file_name(Ord::cmp);
        }
        if let Some(names) = self.names.clone() {
            walker.filter_entry(move |entry| {
                names.admit_found(entry.path(), entry.file_type().is_some_and(|kind| kind.is_dir()))
            });
        }
        walker
    }
}

/// Globs in the manner of `-g`, and after them some that match in either case.
pub fn globs(exact: &[String], any_case: &[String]) -> Result<Override, Failure> {
    if exact.is_empty() && any_case.is_empty() {
        return Ok(Override::empty());
    }
    let build = || {
        let mut builder = OverrideBuilder::new(current_folder());
        exact.iter().try_for_each(|glob| builder.add(glob).map(drop))?;
        builder.case_insensitive(true)?;
        any_case.iter().try_for_each(|glob| builder.add(glob).map(drop))?;
        builder.build()
    };
    build().map_err(Failure::new)
}

/// What globs are relative to. If the folder has been deleted, absolute paths still work.
pub fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_else(|_| ".".into())
}

fn types(filters: &Filters) -> Result<Types, Failure> {
    let mut builder = TypesBuilder::new();
    builder.add_defaults();
    for (rule, text) in &filters.types {
        match rule {
            TypeRule::Select => drop(builder.select(text)),
            TypeRule::Reject => drop(builder.negate(text)),
            TypeRule::Clear => drop(builder.clear(text)),
            TypeRule::Add => builder.add_def(text).map_err(Failure::new)?,
        }
    }
    builder.build().map_err(|error| Failure::new(format_args!("{error}; see --type-list")))
}

/// The built-in types, for a shell to complete.
pub fn type_names() -> Vec<&'static str> {
    static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| {
        let definitions = TypesBuilder::new().add_defaults().definitions();
        definitions.iter().map(|definition| definition.name().to_owned()).collect()
    });
    NAMES.iter().map(String::as_str).chain(["all"]).collect()
}

/// `--type-list`
pub fn list_types(filters: &Filters, out: &mut dyn Write) -> Outcome {
    let types = types(filters)?;
    for definition in types.definitions() {
        writeln!(out, "{}: {}", definition.name(), definition.globs().join(", "))?;
    }
    Ok((!types.definitions().is_empty()).into())
}
