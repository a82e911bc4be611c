//! `--hyperlink-format`: a format and a place in a file go in, and a terminal's link comes out.

use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};

use bstr::ByteSlice;

use crate::grep::output::Outbox;

/// The formats that have a name.
pub const NAMED: &[(&str, &str)] = &[
    ("default", if cfg!(windows) { "file://{path}" } else { "file://{host}{path}" }),
    ("none", ""),
    ("cursor", "cursor://file{path}:{line}:{column}"),
    ("file", "file://{host}{path}"),
    ("grep+", "grep+://{path}:{line}"),
    ("kitty", "file://{host}{path}#{line}"),
    ("macvim", "mvim://open?url=file://{path}&line={line}&column={column}"),
    ("textmate", "txmt://open?url=file://{path}&line={line}&column={column}"),
    ("vscode", "vscode://file{path}:{line}:{column}"),
    ("vscode-insiders", "vscode-insiders://file{path}:{line}:{column}"),
    ("vscodium", "vscodium://file{path}:{line}:{column}"),
];

/// A link is an address between these two codes, then its text, and then an empty address.
const OPEN: &[u8] = b"\x1B]8;;";
const CLOSE: &[u8] = b"\x1B\\";

/// How to spell the address of a link. With no parts, there are no links.
#[derive(Clone, Default)]
pub struct LinkFormat(Vec<Part>);

#[derive(Clone, PartialEq, Eq)]
enum Part {
    Text(String),
    Host,
    WslPrefix,
    Path,
    Line,
    Column,
}

impl LinkFormat {
    /// Reads a name, or an address with variables in braces. `{{` and `}}` are braces.
    pub fn parse(format: &str) -> Result<LinkFormat, String> {
        let format = NAMED.iter().find(|named| named.0 == format).map_or(format, |named| named.1);
        let (mut parts, mut rest) = (Vec::new(), format);
        while !rest.is_empty() {
            let (part, after) = next_part(rest)?;
            parts.push(part);
            rest = after;
        }
        let is_scheme = |name: &str| {
            !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
        };
        if parts.is_empty() {
            Ok(LinkFormat::default())
        } else if !parts.contains(&Part::Path) {
            let names: Vec<&str> = NAMED.iter().map(|named| named.0).collect();
            Err(format!("`{format}` has no {{path}}, and is not one of {}", names.join(", ")))
        } else if parts.contains(&Part::Column) && !parts.contains(&Part::Line) {
            Err(format!("`{format}` has {{column}} without {{line}}"))
        } else if !format.split_once(':').is_some_and(|(scheme, _)| is_scheme(scheme)) {
            Err(format!("`{format}` does not start with a scheme, such as file:"))
        } else {
            Ok(LinkFormat(parts))
        }
    }

    /// The format with what is the same for every link filled in.
    pub fn on_this_host(&self, hostname_program: Option<&Path>) -> LinkFormat {
        let fill = |part: &Part| match part {
            Part::Host => Part::Text(hostname(hostname_program)),
            Part::WslPrefix => {
                let distribution = std::env::var("WSL_DISTRO_NAME").ok().filter(|_| cfg!(unix));
                Part::Text(distribution.map(|name| format!("wsl$/{name}")).unwrap_or_default())
            }
            other => other.clone(),
        };
        LinkFormat(self.0.iter().map(fill).collect())
    }

    /// Whether two lines of one file have different addresses.
    pub fn names_lines(&self) -> bool {
        self.0.contains(&Part::Line)
    }

    /// The link to the file at `path`, if there are links and it is still there.
    pub fn link_to(&self, path: &Path) -> Option<Link<'_>> {
        self.0.first()?;
        Some(Link { format: self, path: encode(&absolute(path)?) })
    }
}

fn next_part(format: &str) -> Result<(Part, &str), String> {
    let plain = format.find(['{', '}']).unwrap_or(format.len());
    if plain > 0 {
        return Ok((Part::Text(format[..plain].to_owned()), &format[plain..]));
    } else if format.starts_with("{{") || format.starts_with("}}") {
        return Ok((Part::Text(format[..1].to_owned()), &format[2..]));
    }
    let variable = format.strip_prefix('{').and_then(|rest| rest.split_once('}'));
    let (name, rest) = variable.ok_or("a brace has no partner; {{ and }} stand for braces")?;
    let part = match name {
        "host" => Part::Host,
        "wslprefix" => Part::WslPrefix,
        "path" => Part::Path,
        "line" => Part::Line,
        "column" => Part::Column,
        _ => return Err(format!("`{name}` is not one of path, line, column, host, wslprefix")),
    };
    Ok((part, rest))
}

/// What `program` prints, or else the system's own name.
fn hostname(program: Option<&Path>) -> String {
    let output = program.and_then(|path| Command::new(path).stdin(Stdio::null()).output().ok());
    let printed = output.map(|output| output.stdout.trim().to_str_lossy().into_owned());
    let own = || gethostname::gethostname().to_string_lossy().into_owned();
    printed.filter(|name| !name.is_empty()).unwrap_or_else(own)
}

/// Windows spells a canonical path with a prefix that no editor reads.
fn absolute(path: &Path) -> Option<PathBuf> {
    if cfg!(windows) { path::absolute(path) } else { path.canonicalize() }.ok()
}

/// `path` as a part of an address. Letters outside ASCII stay, and control characters never do.
fn encode(path: &Path) -> String {
    let escape = |bytes: &[u8]| bytes.iter().map(|byte| format!("%{byte:02X}")).collect::<String>();
    let mut encoded = String::from(if cfg!(windows) { "/" } else { "" });
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for c in chunk.valid().chars() {
            if path::is_separator(c) {
                encoded.push('/');
            } else if c.is_ascii_alphanumeric() || ":-._~".contains(c) || c > '\u{9F}' {
                encoded.push(c);
            } else {
                encoded += &escape(c.encode_utf8(&mut [0; 4]).as_bytes());
            }
        }
        encoded += &escape(chunk.invalid());
    }
    encoded
}

/// The way to link to the lines of one file.
pub struct Link<'a> {
    format: &'a LinkFormat,
    path: String,
}

impl Link<'_> {
    /// Starts the text of a link to a line and a column, which count from 1.
    pub fn open(&self, outbox: &mut Outbox, line: u64, column: u64) {
        outbox.put_code(OPEN);
        let mut digits = itoa::Buffer::new();
        for part in &self.format.0 {
            let text = match part {
                Part::Text(text) => text,
                Part::Path => &self.path,
                Part::Line => digits.format(line),
                Part::Column => digits.format(column),
                Part::Host | Part::WslPrefix => "",
            };
            outbox.put_code(text.as_bytes());
        }
        outbox.put_code(CLOSE);
    }

    pub fn close(&self, outbox: &mut Outbox) {
        outbox.put_code(OPEN);
        outbox.put_code(CLOSE);
    }
}
