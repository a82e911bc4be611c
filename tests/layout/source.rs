//! The text of a Rust file in; the modules that it declares and the paths that it names out.

use std::collections::{BTreeMap, BTreeSet};

use regex::{Captures, regex};

/// The names of a path such as `crate::dfa::Table`.
pub type ItemPath = Vec<String>;

#[derive(Default)]
pub struct Source {
    /// Each `mod NAME;`, with its `#[path]` if it has one.
    pub modules: Vec<(String, Option<String>)>,
    /// The names that it defines.
    pub items: BTreeSet<String>,
    /// What each `use` brings in, by its new name.
    pub imports: BTreeMap<String, ItemPath>,
    /// The modules of its `use …::*`.
    pub globs: Vec<ItemPath>,
    /// Every path in it, be it only one name.
    pub paths: BTreeSet<ItemPath>,
}

impl Source {
    pub fn new(text: &str) -> Self {
        // Unit tests come last in a file, and may import anything.
        let text = regex!(r"(?m)^#\[cfg\(test\)\]\s*mod \w+ \{").split(text).next().unwrap();
        let code = without_prose(text);
        let mut source = Self::default();
        let module = regex!(r#"(?:#\[path = "(.*?)"\]\s*(?:#.*\s*)*(?:pub\S* )?)?\bmod (\w+);"#);
        for caps in module.captures_iter(&code) {
            source.modules.push((caps[2].into(), caps.get(1).map(|path| path.as_str().into())));
        }
        let item = regex!(
            r"(?m)(?:^|; )(?:pub\S* )?(?:const )?(?:struct|enum|trait|type|fn|const|static) (\w+)"
        );
        source.items.extend(item.captures_iter(&code).map(|caps| caps[1].to_owned()));

        let import = regex!(r"\buse ([^;]+);");
        for caps in import.captures_iter(&code) {
            let mut tokens = regex!(r"\w+|[{},*]").find_iter(&caps[1]).map(|token| token.as_str());
            source.read_imports(&mut tokens, &[]);
        }
        let rest = import.replace_all(&code, "");
        let rest = module.replace_all(&rest, "");
        // A name after a dot is a field or a method.
        let paths = regex!(r"\.?\w+(?:::\w+)*").find_iter(&rest).map(|path| path.as_str());
        let paths = paths.filter(|path| !path.starts_with('.'));
        source.paths.extend(paths.map(|path| path.split("::").map(String::from).collect()));
        source
    }

    /// Reads a list of imports that all start with `prefix`, up to its closing brace.
    fn read_imports(&mut self, tokens: &mut dyn Iterator<Item = &str>, prefix: &[String]) {
        let (mut path, mut name) = (prefix.to_vec(), None);
        loop {
            match tokens.next() {
                Some("{") => {
                    self.read_imports(tokens, &path);
                    name = None;
                }
                Some("*") => {
                    self.paths.insert(path.clone());
                    self.globs.push(path.clone());
                    name = None;
                }
                Some("as") => name = tokens.next().map(String::from),
                Some("self") if !path.is_empty() => name = path.last().cloned(),
                end @ (None | Some("," | "}")) => {
                    if let Some(name) = name.take() {
                        self.paths.insert(path.clone());
                        self.imports.insert(name, path);
                    }
                    if end != Some(",") {
                        return;
                    }
                    path = prefix.to_vec();
                }
                Some(word) => {
                    path.push(word.into());
                    name = Some(word.into());
                }
            }
        }
    }
}

/// The code without its comments, strings and characters, but with each `#[path = "…"]`.
fn without_prose(text: &str) -> String {
    let prose = regex!(
        r###"(?xs) (\#\[path\ =\ ".*?") | //[^\n]* | '(?:[^'\\]|\\.[^']*)' | "(?:[^"\\]|\\.)*"
        | \bb?r(?: ".*?" | \#".*?"\# | \#\#".*?"\#\# | \#{3}".*?"\#{3} )"###
    );
    let kept = |caps: &Captures<'_>| caps.get(1).map_or(" ", |path| path.as_str()).to_owned();
    prose.replace_all(text, kept).into_owned()
}
