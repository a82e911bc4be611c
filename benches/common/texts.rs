//! Texts of several kinds that need no download: generated from a fixed seed, or real.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use fastrand::Rng;

use super::args::fail;
use super::{cut, read, shared};

/// The size of a generated text in a case: well past the first-level cache, and quick to make.
const GENERATED_BYTES: usize = 400_000;

/// The size of each real text: long enough that the loop counts and not the call, and short enough
/// for hundreds of patterns.
pub const REAL_BYTES: usize = 100_000;
pub const REAL_KINDS: [&str; 5] = ["source", "html", "log", "english", "russian"];

/// Commonest first: [`word`] favours the start of a list, as real text favours a few words.
const ENGLISH: &str = "the of and to a in was he she it that with for on had as at by not they from \
    but were one all there when out up said old into over time night water morning road house \
    small long came went looked found before through little again never people letter window \
    walking nothing evening waiting harbour market bridge island captain weather question village \
    yesterday lighthouse remembered afterwards travelling neighbourhood extraordinary 12 1894";
const RUSSIAN: &str = "и в не на я что он с как а по это она к но они мы из у за было только ещё \
    когда уже дом вода ночь утро город старый маяк дорога письмо окно человек сказал знает видел \
    сегодня остров капитан погода вопрос деревня никогда пожалуйста обязательно путешествие";

/// A real text such as `real-html`, a generated one such as `html`, or a file of the shared folder.
pub fn named(name: &str) -> Option<String> {
    match name.strip_prefix("real-") {
        Some(kind) => real(kind),
        None if name.contains('.') => Some(read(&shared()?.join("bench/text").join(name))),
        None => generate(name, GENERATED_BYTES),
    }
}

/// [`REAL_BYTES`] bytes of one of [`REAL_KINDS`]. A shorter original is repeated.
pub fn real(kind: &str) -> Option<String> {
    let from_shared = |file| Some(gather(&shared()?.join("bench/text").join(file), REAL_BYTES));
    let text = match kind {
        // Half Rust from this project, and half Python from the toolchain's debugger scripts.
        "source" => [project().join("src"), SYSROOT.join("lib/rustlib/etc")]
            .map(|folder| gather(&folder, REAL_BYTES / 2))
            .concat(),
        // Chapters of the Rust book, or the toolchain's list of licences where it has no book.
        "html" => ["01-vectors", "02-strings", "03-hash-maps"]
            .map(|chapter| format!("html/book/ch08-{chapter}.html"))
            .into_iter()
            .chain(["COPYRIGHT.html".to_owned()])
            .map(|page| gather(&SYSROOT.join("share/doc/rust").join(page), REAL_BYTES))
            .collect(),
        "log" => from_shared("service.log")?,
        "english" => from_shared("sherlock.txt")?,
        "russian" => from_shared("subtitles-ru.txt")?,
        _ => return None,
    };
    if text.is_empty() {
        fail(format!("found no files for the real text `{kind}`"));
    }
    Some(cut(&text.repeat(REAL_BYTES.div_ceil(text.len())), REAL_BYTES).to_owned())
}

/// The root of the project, which is above the manifest for the package in `benches/peers`.
fn project() -> &'static Path {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join("benches").is_dir()).unwrap_or(Path::new("."))
}

static SYSROOT: LazyLock<PathBuf> = LazyLock::new(|| {
    let output = Command::new("rustc").args(["--print", "sysroot"]).output();
    let output = output.unwrap_or_else(|error| fail(format!("rustc --print sysroot: {error}")));
    String::from_utf8_lossy(&output.stdout).trim_end().into()
});

/// About `bytes` bytes of `english`, `russian`, `html`, `log` or `dna`, in whole lines.
pub fn generate(kind: &str, bytes: usize) -> Option<String> {
    let line: fn(&mut Rng) -> String = match kind {
        "english" => |rng| sentence(rng, ENGLISH),
        "russian" => |rng| sentence(rng, RUSSIAN),
        "html" => html,
        "log" => log,
        "dna" => |rng| (0..60).map(|_| pick(rng, "a c g t")).collect(),
        _ => return None,
    };
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < bytes {
        text += &line(&mut rng);
        text.push('\n');
    }
    Some(text)
}

/// Up to `bytes` bytes from the UTF-8 files at or under `path`, in the order of their names.
pub fn gather(path: &Path, bytes: usize) -> String {
    let Ok(entries) = fs::read_dir(path) else {
        return cut(&fs::read_to_string(path).unwrap_or_default(), bytes).to_owned();
    };
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    let mut text = String::new();
    for path in paths {
        let hidden = path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."));
        if text.len() < bytes && !hidden && !path.is_symlink() {
            text += &gather(&path, bytes - text.len());
        }
    }
    text
}

fn pick(rng: &mut Rng, words: &'static str) -> &'static str {
    let index = rng.usize(..words.split(' ').count());
    words.split(' ').nth(index).unwrap_or_default()
}

/// A word drawn with a chance that falls as one over its rank.
fn word(rng: &mut Rng, words: &'static str) -> &'static str {
    let rank = (words.split(' ').count() as f64 + 1.0).powf(rng.f64());
    words.split(' ').nth(rank as usize - 1).unwrap_or_default()
}

fn sentence(rng: &mut Rng, words: &'static str) -> String {
    let mut first = word(rng, words).chars();
    let mut text: String = first.next().into_iter().flat_map(char::to_uppercase).collect();
    text.extend(first);
    for _ in 0..rng.usize(2..14) {
        text += if rng.u8(..10) == 0 { ", " } else { " " };
        text += word(rng, words);
    }
    text + pick(rng, ". . . ? !")
}

fn html(rng: &mut Rng) -> String {
    let indent = "  ".repeat(rng.usize(1..6));
    let (name, id, text) = (pick(rng, ENGLISH), rng.u32(..5000), sentence(rng, ENGLISH));
    let tag = pick(rng, "div div section ul table form h2 span");
    match rng.u8(..8) {
        0 | 1 => format!(r#"{indent}<{tag} class="{name} col-{}" id="n{id}">"#, id % 12),
        2 | 3 => format!("{indent}</{tag}>"),
        4 => format!(r#"{indent}<li><a href="https://example.org/{name}?p={id}">{name}</a></li>"#),
        5 => format!(r#"{indent}<img src="/img/{name}_{id}.png" style="color: #{id:06x}" />"#),
        _ => format!("{indent}<p>{text} &mdash; <em>{name}</em></p>"),
    }
}

fn log(rng: &mut Rng) -> String {
    let date = format!("2024-{:02}-{:02}", rng.u8(1..13), rng.u8(1..29));
    let time = format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60));
    let level = pick(rng, "INFO INFO INFO DEBUG WARN ERROR");
    let client = format!("10.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..));
    let (method, name) = (pick(rng, "GET GET GET POST PUT"), pick(rng, ENGLISH));
    let (status, id, trace) = (pick(rng, "200 200 200 304 404 503"), rng.u16(..), rng.u64(..));
    format!(r#"{date}T{time}Z {level:5} {client} "{method} /api/{name}/{id}" {status} t={trace:x}"#)
}
