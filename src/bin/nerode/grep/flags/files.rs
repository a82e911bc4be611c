//! The flags that say which files are searched and how they are read.

use encoding_rs::Encoding;

use super::value::{Invalid, Value};
use super::{Flag, names, switch, toggle, value};
use crate::grep::files::type_names;
use crate::grep::options::{Binary, Charset, NameRule, Options, Sort, SortKey, TypeRule};
use crate::persona::Persona;

const SORT_KEYS: &[(&str, Option<SortKey>)] = &[
    ("path", Some(SortKey::Path)),
    ("modified", Some(SortKey::Modified)),
    ("accessed", Some(SortKey::Accessed)),
    ("created", Some(SortKey::Created)),
    ("none", None),
];

const BINARY_FILES: &[(&str, Binary)] =
    &[("binary", Binary::Always), ("text", Binary::AsText), ("without-match", Binary::Never)];

pub(super) const CHOOSING: &[Flag] = &[
    value("glob", "GLOB", |o, v| v.text().map(|glob| o.filters.globs.push(glob)))
        .short('g')
        .help("Search only paths that match GLOB, or with !GLOB skip them; beats ignore files"),
    value("iglob", "GLOB", |o, v| v.text().map(|glob| o.filters.iglobs.push(glob)))
        .help("Like --glob, in either case"),
    toggle("glob-case-insensitive", "no-glob-case-insensitive", |o, on| {
        o.filters.glob_ignore_case = on;
    })
    .help("Make every --glob an --iglob"),
    value("include", "GLOB", |o, v| add_name_rule(o, NameRule::Include, v))
        .help("Search only files whose name matches GLOB"),
    value("exclude", "GLOB", |o, v| add_name_rule(o, NameRule::Exclude, v))
        .help("Skip files whose name matches GLOB"),
    value("exclude-from", "FILE", |o, v| add_name_rule(o, NameRule::ExcludeFrom, v))
        .help("Skip files whose name matches a glob in FILE, which has one a line"),
    value("exclude-dir", "GLOB", |o, v| add_name_rule(o, NameRule::ExcludeDir, v))
        .help("Skip folders whose name matches GLOB"),
    value("type", "TYPE", |o, v| add_type_rule(o, TypeRule::Select, v))
        .short('t')
        .choices(type_names)
        .help("Search only files of TYPE, such as rust or py"),
    value("type-not", "TYPE", |o, v| add_type_rule(o, TypeRule::Reject, v))
        .short('T')
        .choices(type_names)
        .help("Skip files of TYPE"),
    value("type-add", "TYPE:GLOB", |o, v| add_type_rule(o, TypeRule::Add, v))
        .help("Add GLOB to a type, new or known"),
    value("type-clear", "TYPE", |o, v| add_type_rule(o, TypeRule::Clear, v))
        .choices(type_names)
        .help("Forget the globs of TYPE"),
    toggle("hidden", "no-hidden", |o, on| o.filters.hidden = on)
        .short('.')
        .help("Search hidden files and folders"),
    switch("unrestricted", lift_a_restriction)
        .short('u')
        .help("Once: --no-ignore. Twice: also --hidden. Three times: also --binary"),
    toggle("no-ignore", "ignore", |o, on| o.filters.set_no_ignore(on))
        .help("Obey no .gitignore, .ignore or the like"),
    toggle("no-ignore-dot", "ignore-dot", |o, on| o.filters.no_ignore_dot = on)
        .help("Obey no .ignore or .rgignore"),
    toggle("no-ignore-vcs", "ignore-vcs", |o, on| o.filters.no_ignore_vcs = on)
        .help("Obey none of git's ignore rules"),
    toggle("no-ignore-exclude", "ignore-exclude", |o, on| o.filters.no_ignore_exclude = on)
        .help("Do not obey .git/info/exclude"),
    toggle("no-ignore-global", "ignore-global", |o, on| o.filters.no_ignore_global = on)
        .help("Do not obey git's global ignore file"),
    toggle("no-ignore-parent", "ignore-parent", |o, on| o.filters.no_ignore_parent = on)
        .help("Obey no ignore file above the folder searched"),
    toggle("no-require-git", "require-git", |o, on| o.filters.no_require_git = on)
        .help("Obey .gitignore outside a repository too"),
    value("ignore-file", "FILE", |o, v| {
        o.filters.ignore_files.push(v.path());
        Ok(())
    })
    .help("Obey the ignore rules in FILE as well"),
    toggle("no-ignore-files", "ignore-files", |o, on| o.filters.no_ignore_files = on)
        .help("Obey no --ignore-file"),
    toggle("ignore-file-case-insensitive", "no-ignore-file-case-insensitive", |o, on| {
        o.filters.ignore_files_ignore_case = on;
    })
    .help("Match ignore rules in either case"),
    switch("recursive", |o| o.filters.recursive = true)
        .gnu('r')
        .help("With no path, search the current folder even if standard input is a pipe"),
    switch("dereference-recursive", |o| (o.filters.recursive, o.filters.follow) = (true, true))
        .gnu('R')
        .help("Both --recursive and --follow"),
    toggle("follow", "no-follow", |o, on| o.filters.follow = on)
        .ripgrep('L')
        .help("Follow symbolic links"),
    toggle("one-file-system", "no-one-file-system", |o, on| o.filters.one_file_system = on)
        .help("Do not enter other file systems"),
    value("max-depth", "NUM", |o, v| v.number().map(|n| o.filters.max_depth = Some(n)))
        .short('d')
        .alias("maxdepth")
        .help("Go at most NUM levels below each path"),
    value("max-filesize", "SIZE", |o, v| v.size().map(|n| o.filters.max_filesize = Some(n)))
        .help("Skip files larger than SIZE, such as 512K or 2M"),
    value("sort", "KEY", |o, v| set_sort(o, v, false))
        .choices(|| names(SORT_KEYS))
        .help("Order files by path, modified, accessed, created or none"),
    value("sortr", "KEY", |o, v| set_sort(o, v, true))
        .choices(|| names(SORT_KEYS))
        .help("Like --sort, in descending order"),
    toggle("sort-files", "no-sort-files", |o, on| {
        o.filters.sort = on.then_some(Sort { key: SortKey::Path, descending: false });
    })
    .help("The same as --sort path"),
];

pub(super) const READING: &[Flag] = &[
    toggle("text", "no-text", |o, on| set_binary(o, Binary::AsText, on))
        .short('a')
        .help("Search and print binary files as if they were text"),
    toggle("binary", "no-binary", |o, on| set_binary(o, Binary::Always, on))
        .help("Search the binary files in folders too, and say which match"),
    switch("skip-binary", |o| o.reading.binary = Binary::Never)
        .gnu('I')
        .help("Skip binary files, even those named"),
    value("binary-files", "HOW", |o, v| v.choice(BINARY_FILES).map(|how| o.reading.binary = how))
        .choices(|| names(BINARY_FILES))
        .help("binary is --binary, text is --text, and without-match is --skip-binary"),
    value("label", "NAME", |o, v| {
        o.reading.label = Some(v.path());
        Ok(())
    })
    .help("Call standard input NAME, not <stdin>"),
    value("encoding", "NAME", set_charset)
        .ripgrep('E')
        .help("Decode files from NAME, such as latin1 or utf-16; or auto, or none"),
    switch("no-encoding", |o| o.reading.charset = Charset::Detect)
        .help("The same as --encoding auto"),
    toggle("search-zip", "no-search-zip", |o, on| {
        o.reading.unzip = on;
        o.reading.preprocessor.take_if(|_| on);
    })
    .ripgrep('z')
    .help("Search inside gzip, bzip2, xz, lz4, brotli and zstd files"),
    value("pre", "PROGRAM", |o, v| {
        o.reading.preprocessor = v.program();
        o.reading.unzip &= o.reading.preprocessor.is_none();
        Ok(())
    })
    .help("Search what `PROGRAM PATH` prints, instead of each file"),
    switch("no-pre", |o| o.reading.preprocessor = None).help("Undo --pre"),
    value("pre-glob", "GLOB", |o, v| v.text().map(|glob| o.reading.preprocessor_globs.push(glob)))
        .help("Apply --pre only to paths that match GLOB"),
    toggle("mmap", "no-mmap", |o, on| o.reading.mmap = Some(on))
        .help("Tell binary files from text as ripgrep does under this flag; nothing is mapped"),
    value("threads", "NUM", |o, v| v.nonzero().map(|n| o.threads = n))
        .short('j')
        .help("Use NUM threads; 0, the default, is one for each core"),
];

fn add_name_rule(options: &mut Options, rule: NameRule, glob: Value) -> Result<(), Invalid> {
    options.filters.names.push((rule, glob.text()?));
    Ok(())
}

fn add_type_rule(options: &mut Options, rule: TypeRule, name: Value) -> Result<(), Invalid> {
    options.filters.types.push((rule, name.text()?));
    Ok(())
}

fn lift_a_restriction(options: &mut Options) {
    let filters = &mut options.filters;
    match filters.unrestricted {
        0 => filters.set_no_ignore(true),
        1 => filters.hidden = true,
        _ => options.reading.binary = Binary::Always,
    }
    filters.unrestricted = filters.unrestricted.saturating_add(1);
}

fn set_sort(options: &mut Options, key: Value, descending: bool) -> Result<(), Invalid> {
    options.filters.sort = key.choice(SORT_KEYS)?.map(|key| Sort { key, descending });
    Ok(())
}

fn set_binary(options: &mut Options, binary: Binary, on: bool) {
    options.reading.binary = if on { binary } else { Binary::default() };
}

fn set_charset(options: &mut Options, name: Value) -> Result<(), Invalid> {
    options.reading.charset = match name.text()?.as_str() {
        "auto" => Charset::Detect,
        "none" => Charset::Raw,
        name => Encoding::for_label_no_replacement(name.as_bytes())
            .map(Charset::Assume)
            .ok_or_else(|| match options.persona {
                Persona::Nerode => format!("`{name}` is not an encoding of the WHATWG standard"),
                // VS Code looks for these words.
                Persona::Ripgrep => format!("grep config error: unknown encoding: {name}"),
            })?,
    };
    Ok(())
}
