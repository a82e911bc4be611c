//! Colours: specs such as `match:fg:blue` go in, and a terminal's escape codes come out.

use termcolor::{Ansi, Color, ColorSpec, WriteColor};

const PARTS: [&str; 5] = ["path", "line", "column", "match", "highlight"];

/// The style of each part of the output, in the order of [`PARTS`].
pub struct Palette([ColorSpec; 5]);

impl Default for Palette {
    fn default() -> Palette {
        let in_color = |color| ColorSpec::new().set_fg(Some(color)).clone();
        let path = in_color(if cfg!(windows) { Color::Cyan } else { Color::Magenta });
        let matched = in_color(Color::Red).set_bold(true).clone();
        Palette([path, in_color(Color::Green), ColorSpec::new(), matched, ColorSpec::new()])
    }
}

impl Palette {
    /// Applies one `--colors` spec.
    pub fn adjust(&mut self, spec: &str) -> Result<(), String> {
        let lower = spec.to_lowercase();
        let fields: Vec<&str> = lower.split(':').collect();
        let part = PARTS.iter().position(|part| *part == fields[0]);
        let part =
            part.ok_or_else(|| format!("`{}` is not one of {}", fields[0], PARTS.join(", ")))?;
        let style = &mut self.0[part];
        let color = |name: &str| name.parse().map(Some).map_err(|error| format!("{error}"));
        match fields[1..] {
            ["none"] => style.clear(),
            ["fg", name] => drop(style.set_fg(color(name)?)),
            ["bg", name] => drop(style.set_bg(color(name)?)),
            ["style", name] => {
                let (on, name) = name.strip_prefix("no").map_or((true, name), |rest| (false, rest));
                match name {
                    "bold" => style.set_bold(on),
                    "intense" => style.set_intense(on),
                    "underline" => style.set_underline(on),
                    "italic" => style.set_italic(on),
                    _ => return Err(format!("`{name}` is not bold, intense, underline or italic")),
                };
            }
            _ => return Err(format!("`{spec}` is not PART:fg|bg|style:VALUE or PART:none")),
        }
        Ok(())
    }

    pub fn inks(&self) -> Inks {
        let [path, line, column, matched, highlight] = self.0.each_ref().map(code);
        let [.., matched_style, highlight_style] = &self.0;
        Inks {
            path,
            line,
            column,
            marks_matches: !matched_style.is_none(),
            matched,
            highlight: if highlight_style.is_none() { Vec::new() } else { highlight },
            reset: code(&ColorSpec::new()),
        }
    }
}

fn code(style: &ColorSpec) -> Vec<u8> {
    let mut code = Ansi::new(Vec::new());
    code.set_color(style).expect("writing to memory does not fail");
    code.into_inner()
}

/// The code that starts each style. Without colour, all are empty.
#[derive(Default)]
pub struct Inks {
    pub path: Vec<u8>,
    pub line: Vec<u8>,
    pub column: Vec<u8>,
    pub matched: Vec<u8>,
    /// Whether `matched` is a style at all.
    pub marks_matches: bool,
    /// For the rest of a selected line. Empty if it has no style.
    pub highlight: Vec<u8>,
    pub reset: Vec<u8>,
}
