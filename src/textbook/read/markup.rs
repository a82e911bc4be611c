//! A cell in Markdown, HTML or LaTeX in, the text that it shows out: `$\to q_0$` becomes `→ q0`.
//!
//! A delimiter without its partner is text, and so is a command that is not listed here. That
//! keeps `$`, `*q0` and `\w` as they are.

/// The longest cell that is searched for markup. Seeking the partner of each delimiter takes time
/// quadratic in it, and a set of a hundred names in LaTeX is still shorter.
const MAX_CELL_BYTES: usize = 2 << 10;

/// LaTeX's commands for signs, and HTML's entities, by what they show.
const SIGNS: [(&str, &[&str]); 17] = [
    ("→", &["to", "rightarrow", "Rightarrow", "longrightarrow", "mapsto", "rarr", "rArr"]),
    ("←", &["gets", "leftarrow", "larr"]),
    ("↔", &["leftrightarrow", "harr"]),
    ("±", &["pm", "plusmn"]),
    ("*", &["ast", "star", "lowast"]),
    ("∅", &["emptyset", "varnothing", "empty", "phi", "varphi", "Phi", "O"]),
    ("ε", &["epsilon", "varepsilon", "eps"]),
    ("λ", &["lambda", "Lambda"]),
    ("δ", &["delta", "Delta"]),
    ("{", &["lbrace"]),
    ("}", &["rbrace"]),
    ("'", &["prime"]),
    ("✓", &["checkmark", "check"]),
    ("-", &["ndash", "mdash", "textendash", "textemdash"]),
    (">", &["gt"]),
    ("<", &["lt"]),
    (" ", &["quad", "qquad", "nbsp"]),
];

/// Commands that only draw or size something. The groups that follow them show nothing.
const SILENT: [&str; 12] = [
    "hline",
    "cline",
    "toprule",
    "midrule",
    "bottomrule",
    "cmidrule",
    "begin",
    "end",
    "hspace",
    "phantom",
    "rowcolor",
    "cellcolor",
];

/// Commands that change the type of what follows, beside those that start with `text` or `math`.
const FONTS: [&str; 9] = ["bf", "rm", "tt", "it", "bm", "emph", "boldsymbol", "underline", "boxed"];

const TAGS: [&str; 9] = ["b", "i", "u", "em", "strong", "code", "sub", "sup", "br"];

/// The text of `cell`. With `is_latex`, it is LaTeX even without dollar signs.
pub(super) fn plain(cell: &str, is_latex: bool) -> String {
    if cell.len() > MAX_CELL_BYTES || !cell.contains(['*', '_', '`', '$', '\\', '<', '&', '{', '^'])
    {
        return cell.to_owned();
    }
    let mut reader = Reader { rest: cell, text: String::new(), is_latex, closers: Vec::new() };
    reader.italics();
    while !reader.rest.is_empty() {
        if !(reader.delimiter() || reader.backslash() || reader.html()) {
            reader.character();
        }
    }
    reader.text.trim().to_owned()
}

struct Reader<'t> {
    rest: &'t str,
    text: String,
    /// Whether braces group, and `_` and `^` only raise and lower.
    is_latex: bool,
    /// What closes each delimiter that is open, and whether LaTeX was being read before it.
    closers: Vec<(&'static str, bool)>,
}

impl Reader<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    /// One `*` or `_` is emphasis only around a whole cell: `*q0` is final, and `q_0` a name.
    fn italics(&mut self) {
        for sign in ['*', '_'] {
            let inner = self.rest.strip_prefix(sign).and_then(|rest| rest.strip_suffix(sign));
            let is_bare = |inner: &&str| !inner.is_empty() && inner.trim_matches(sign) == *inner;
            self.rest = inner.filter(is_bare).unwrap_or(self.rest);
        }
    }

    fn delimiter(&mut self) -> bool {
        if let Some((closer, was_latex)) = self.closers.pop_if(|(c, _)| self.rest.starts_with(*c)) {
            self.is_latex = was_latex;
            return self.eat(closer);
        }
        let code = self.rest.strip_prefix('`').and_then(|rest| rest.split_once('`'));
        if let Some((code, rest)) = code.filter(|(code, _)| !code.is_empty()) {
            self.text += &code.replace("\\|", "|");
            self.rest = rest;
            return true;
        }
        for (opener, closer) in
            [("**", "**"), ("__", "__"), ("$$", "$$"), ("$", "$"), (r"\(", r"\)")]
        {
            let Some(rest) = self.rest.strip_prefix(opener) else { continue };
            if rest.find(closer).is_some_and(|length| length > 0) {
                self.closers.push((closer, self.is_latex));
                self.is_latex |= !matches!(opener, "**" | "__");
                self.rest = rest;
                return true;
            }
        }
        false
    }

    fn backslash(&mut self) -> bool {
        let Some(after) = self.rest.strip_prefix('\\') else { return false };
        // On GitHub, a formula's `\{` has to be typed as `\\{`.
        let after = after.strip_prefix('\\').filter(|_| self.is_latex).unwrap_or(after);
        let (name, rest) = word(after);
        match after.chars().next() {
            Some(sign @ ('|' | '*' | '{' | '}' | '_' | '$' | '&' | '#' | '%')) => {
                self.text.push(sign);
                self.rest = &after[1..];
            }
            Some(',' | ';' | ':' | '!' | ' ' | '[' | ']') if self.is_latex => {
                self.rest = &after[1..]
            }
            _ if SILENT.contains(&name) => self.rest = after_groups(rest),
            _ => {
                let is_font = FONTS.contains(&name)
                    || matches!(name, "left" | "right")
                    || ["text", "math"].iter().any(|stem| name.starts_with(stem));
                match sign(name) {
                    Some(sign) => self.text += sign,
                    None if is_font => self.is_latex = true,
                    None => return false,
                }
                self.rest = rest;
            }
        }
        true
    }

    fn html(&mut self) -> bool {
        let tag = self.rest.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let entity = self.rest.strip_prefix('&').and_then(|rest| rest.split_once(';'));
        self.rest = match (tag, entity) {
            (Some((tag, rest)), _) if TAGS.contains(&tag.trim_matches(['/', ' '])) => rest,
            (_, Some((name, rest))) => {
                let code = name.strip_prefix('#').and_then(|code| code.parse().ok());
                match (code.and_then(char::from_u32), sign(name)) {
                    (Some(c), _) => self.text.push(c),
                    (_, Some(sign)) => self.text += sign,
                    _ if name == "amp" => self.text.push('&'),
                    _ => return false,
                }
                rest
            }
            _ => return false,
        };
        true
    }

    fn character(&mut self) {
        let mut chars = self.rest.chars();
        self.text.extend(chars.next().filter(|&c| !(self.is_latex && "{}_^~$".contains(c))));
        self.rest = chars.as_str();
    }
}

fn sign(name: &str) -> Option<&'static str> {
    SIGNS.iter().find(|(_, names)| names.contains(&name)).map(|&(sign, _)| sign)
}

/// The letters with which `text` starts, and the rest.
fn word(text: &str) -> (&str, &str) {
    text.split_at(text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len()))
}

/// What follows the arguments of a command, as in `{tabular}[h]{|c|c|}`.
fn after_groups(text: &str) -> &str {
    let mut depth = 0_usize;
    let end = text.find(|c| {
        match c {
            '{' | '[' => depth += 1,
            _ if depth == 0 => return true,
            '}' | ']' => depth -= 1,
            _ => {}
        }
        false
    });
    &text[end.unwrap_or(text.len())..]
}
