//! A tree in, its text in the target out, unless it has a form that the target lacks.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::anchors::Names;
use super::class::Speller;
use super::target::Target;
use super::tree;
use crate::syntax::ast::{Form, Greed, Group, Kind, Node, Repeat, Role};
use crate::syntax::{Dialect, SetId, Sets, Side};

/// The most bytes of a translation. It is far more than PCRE2 or the `regex` crate compile.
const MAX_LENGTH: usize = 4 << 20;

/// What the source said of its sets and groups.
pub struct Source<'a> {
    pub text: &'a str,
    /// For each set, a node of the source that has it.
    pub spellings: FxHashMap<SetId, &'a Node>,
    /// The names of the groups, as far as the target allows them.
    pub names: FxHashMap<u32, &'a str>,
}

/// How tightly the text around a node binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Alt,
    Concat,
    Repeat,
}

pub struct Writer<'a> {
    target: Target,
    source: &'a Source<'a>,
    anchors: &'a Names,
    sets: &'a Sets,
    /// Without and with the flag `i`.
    spellers: [Speller<'a>; 2],
    spelt: FxHashMap<(SetId, &'a str, bool), Option<String>>,
    /// The index that each group so far had in the source, or `None` if it only groups.
    groups: Vec<Option<u32>>,
    text: String,
}

impl<'a> Writer<'a> {
    pub fn new(target: Target, source: &'a Source<'a>, anchors: &'a Names, sets: &'a Sets) -> Self {
        let speller = |ignore_case| Speller::new(Target { ignore_case, ..target }, source.text);
        let (spelt, groups, text) = Default::default();
        Self {
            target,
            source,
            anchors,
            sets,
            spellers: [false, true].map(speller),
            spelt,
            groups,
            text,
        }
    }

    /// The text of `root`, without the target's flags.
    pub fn write(mut self, root: &Node) -> Option<String> {
        self.node(root, Binding::Alt)?;
        Some(self.text)
    }

    fn node(&mut self, node: &Node, binding: Binding) -> Option<()> {
        let needs_parentheses = match &node.kind {
            Kind::Set { .. } | Kind::Reference(_) => false,
            Kind::Alt(branches) => !branches.is_empty() && binding > Binding::Alt,
            Kind::Group(group) if !matches!(group.role, Role::Around { .. }) => false,
            _ => binding == Binding::Repeat,
        };
        if needs_parentheses {
            return self.parentheses("?:", None, node);
        }
        match &node.kind {
            &Kind::Set { set, .. } => self.set(set, node)?,
            &Kind::Anchor(anchor) => self.text += self.anchors.text(anchor)?,
            Kind::Keep => self.text += (self.target.dialect == Dialect::Pcre).then_some(r"\K")?,
            Kind::Reference(reference) => self.reference(reference.index)?,
            Kind::Repeat(repeat) => self.repeat(repeat)?,
            Kind::Group(group) => self.group(group, binding)?,
            Kind::Concat(items) => self.sequence(items)?,
            Kind::Alt(branches) if branches.is_empty() => {
                self.text += &self.spellers[0].spell(&[], "", None)?;
            }
            Kind::Alt(branches) => {
                for (index, branch) in branches.iter().enumerate() {
                    if index > 0 {
                        self.operator("|");
                    }
                    self.node(branch, Binding::Alt)?;
                }
            }
        }
        (self.text.len() <= MAX_LENGTH).then_some(())
    }

    fn sequence(&mut self, items: &[Node]) -> Option<()> {
        // Where the text of the last item lies, if that was a back-reference.
        let mut reference: Option<std::ops::Range<usize>> = None;
        for (index, item) in items.iter().enumerate() {
            let start = self.text.len();
            self.node(item, Binding::Concat)?;
            // In basic expressions, `^` and `$` are anchors only at the ends of a branch.
            match (self.target.dialect, &self.text[start..]) {
                (Dialect::PosixBasic, "^") if index > 0 => self.text.replace_range(start.., r"\`"),
                (Dialect::PosixBasic, "$") if index + 1 < items.len() => {
                    self.text.replace_range(start.., r"\'");
                }
                _ => {}
            }
            // `\1` before `0` is not `\10`.
            let is_digit = self.text[start..].starts_with(|c: char| c.is_ascii_digit());
            if let Some(last) = reference.filter(|_| is_digit && !self.target.is_posix()) {
                self.text.insert(last.end, ')');
                self.text.insert_str(last.start, "(?:");
            }
            reference = matches!(item.kind, Kind::Reference(_)).then_some(start..self.text.len());
        }
        Some(())
    }

    fn set(&mut self, set: SetId, node: &Node) -> Option<()> {
        let node =
            self.source.spellings.get(&set).filter(|_| node.span.is_empty()).map_or(node, |n| n);
        let literal = match node.kind {
            Kind::Set { form: Form::Literal(c), .. } => Some(c),
            _ => None,
        };
        let (written, folds) = (self.source.text.get(node.span.clone())?, self.target.ignore_case);
        let spell =
            || self.spellers[usize::from(folds)].spell(self.sets.ranges(set), written, literal);
        self.text += self.spelt.entry((set, written, folds)).or_insert_with(spell).as_ref()?;
        Some(())
    }

    fn reference(&mut self, index: u32) -> Option<()> {
        let number = 1 + self.groups.iter().position(|&own| own == Some(index))?;
        match (self.target.dialect, self.source.names.get(&index)) {
            (Dialect::Rust, _) => return None,
            (Dialect::PosixBasic | Dialect::PosixExtended, _) if number > 9 => return None,
            (Dialect::Python, Some(name)) => write!(self.text, "(?P={name})"),
            (_, Some(name)) => write!(self.text, r"\k<{name}>"),
            (_, None) => write!(self.text, r"\{number}"),
        }
        .ok()
    }

    fn repeat(&mut self, repeat: &Repeat) -> Option<()> {
        self.node(&repeat.inner, Binding::Repeat)?;
        match (repeat.min, repeat.max) {
            (0, None) => self.text.push('*'),
            (1, None) => self.operator("+"),
            (0, Some(1)) => self.operator("?"),
            (min, max) => {
                self.operator("{");
                self.text += &match max {
                    Some(max) if max == min => format!("{min}"),
                    Some(max) => format!("{min},{max}"),
                    None => format!("{min},"),
                };
                self.operator("}");
            }
        }
        self.text += match repeat.greed {
            // A POSIX match is the longest, whatever was preferred.
            Greed::Lazy if !self.target.is_posix() => "?",
            Greed::Possessive => self.target.has_atomics().then_some("+")?,
            Greed::Greedy | Greed::Lazy => "",
        };
        Some(())
    }

    fn group(&mut self, group: &Group, binding: Binding) -> Option<()> {
        let Group { inner, role } = group;
        let opening = match *role {
            // In POSIX every pair of parentheses captures, so none is written that can be spared.
            Role::Plain if self.target.is_posix() => return self.node(inner, binding),
            Role::Plain => return self.plain_group(inner),
            Role::Capture(index) => {
                let sign = if self.target.dialect == Dialect::Python { "?P" } else { "?" };
                let name = self.source.names.get(&index).map(|name| format!("{sign}<{name}>"));
                return self.parentheses(&name.unwrap_or_default(), Some(index), inner);
            }
            Role::Atomic => self.target.has_atomics().then_some("?>")?,
            Role::Around { .. } if !self.target.has_look_around() => return None,
            Role::Around { side: Side::Ahead, negated: false } => "?=",
            Role::Around { side: Side::Ahead, negated: true } => "?!",
            Role::Around { side: Side::Behind, negated: false } => "?<=",
            Role::Around { side: Side::Behind, negated: true } => "?<!",
        };
        self.parentheses(opening, None, inner)
    }

    /// A group that only groups. It turns `i` on if all of its inside had that flag in the source.
    fn plain_group(&mut self, inner: &Node) -> Option<()> {
        let has =
            |flag| tree::has(inner, &|k| matches!(*k, Kind::Set { folded, .. } if folded == flag));
        let outer = self.target.ignore_case;
        if !self.target.has_local_flags() || has(outer) || !has(!outer) {
            return self.parentheses("?:", None, inner);
        }
        // Where the target folds other letters than the source, the flag may do more harm than good.
        let (start, groups) = (self.text.len(), self.groups.len());
        self.target.ignore_case = !outer;
        let written = self.parentheses(if outer { "?-i:" } else { "?i:" }, None, inner);
        self.target.ignore_case = outer;
        if written.is_none() || self.text[start + 2..].contains("-i:") && !outer {
            self.text.truncate(start);
            self.groups.truncate(groups);
            return self.parentheses("?:", None, &tree::without_folding(inner));
        }
        written
    }

    fn parentheses(&mut self, opening: &str, index: Option<u32>, inner: &Node) -> Option<()> {
        self.operator("(");
        if !self.target.is_posix() {
            self.text += opening;
        }
        if self.target.is_posix() || index.is_some() {
            self.groups.push(index);
        }
        self.node(inner, Binding::Alt)?;
        self.operator(")");
        Some(())
    }

    /// An operator that basic expressions write with a backslash.
    fn operator(&mut self, operator: &str) {
        self.text.extend((self.target.dialect == Dialect::PosixBasic).then_some('\\'));
        self.text += operator;
    }
}
