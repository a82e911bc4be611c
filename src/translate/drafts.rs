//! A parsed pattern in, texts for the target out, each of which may mean the same.
//!
//! The first keeps the pattern's shape, and each later one gives up more of it.

use rustc_hash::FxHashMap;

use super::anchors::{Fitter, Names, with_canonical_anchors};
use super::automata::Printer;
use super::consume::consume;
use super::target::Target;
use super::write::{Source, Writer};
use super::{posix, rewrite, tree};
use crate::language::{Budget, Error};
use crate::meter::{Countdown, Meter};
use crate::syntax::ast::{Ast, Greed, Kind, Node, Role};
use crate::syntax::{Dialect, Sets, Side};

/// The flag that gives names such as `\w` their other meaning must save this many characters.
const COST_OF_OTHER_NAMES: usize = 6;

/// Rewriting and writing a node takes about this many steps, for each choice of flags.
const STEPS_PER_NODE: usize = 256;

/// Spelling a set, and reading the spellings back, takes about this many for each of its ranges.
const STEPS_PER_RANGE: usize = 512;

/// A way to make a draft.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    /// With the nearest relative of each form that the target lacks.
    Loose,
    /// With those forms written out.
    Exact,
    /// The same, and with the source's rules for the turns of a repeat, or for the longest match.
    Rules,
    /// From the expression, in which atomic groups and back-references are written out.
    Lowered,
}

impl Way {
    pub const ALL: [Self; 4] = [Self::Loose, Self::Exact, Self::Rules, Self::Lowered];
}

/// A pattern, and the flags that stand beside it.
pub type Draft = (String, String);

pub struct Drafter<'a> {
    ast: &'a Ast,
    source: Source<'a>,
    sets: Sets,
    plain: Target,
    /// The trees that have been written.
    tried: Vec<Node>,
    pub lost_names: Vec<String>,
}

impl<'a> Drafter<'a> {
    /// For `ast`, which was read from `text` over `sets`.
    pub fn new(text: &'a str, ast: &'a Ast, mut sets: Sets, to: Dialect) -> Self {
        let (plain, mut spellings) = (Target::plain(to), FxHashMap::default());
        ast.root.visit(&mut |node| {
            if let Kind::Set { set, .. } = node.kind {
                spellings.entry(set).or_insert(node);
            }
        });
        let (mut names, mut lost_names, mut last) = (FxHashMap::default(), Vec::new(), None);
        let sign = if to == Dialect::Python { "?P" } else { "?" };
        for (name, index) in ast.groups.named() {
            let is_allowed =
                !plain.is_posix() && plain.tree(&format!("({sign}<{name}>)"), &mut sets).is_some();
            // PCRE lets several groups have one name.
            if is_allowed && last.replace(name) != Some(name) {
                names.insert(index as u32, name);
            } else {
                lost_names.push(name.to_owned());
            }
        }
        lost_names.dedup();
        Self {
            ast,
            source: Source { text, spellings, names },
            sets,
            plain,
            tried: Vec::new(),
            lost_names,
        }
    }

    /// The draft of `way`, unless an earlier way gave it or the target lacks one of its forms.
    pub fn draft(&mut self, way: Way, meter: &mut Countdown) -> Result<Option<Draft>, Error> {
        let (root, from) = (self.ast.root.clone(), self.ast.options.dialect);
        let root = match way {
            Way::Loose => rewrite::loosely(root, self.plain, &mut self.sets),
            Way::Exact => root,
            Way::Rules if self.ast.options.longest() => rewrite::longest_first(root),
            Way::Rules => rewrite::with_rules_for_turns(root, from, self.plain.dialect),
            Way::Lowered => self.lowered()?,
        };
        if self.tried.contains(&root) {
            return Ok(None);
        }
        self.tried.push(root.clone());
        self.write(root, meter)
    }

    /// A draft that only finds a match in the same texts, and so can consume what it must see.
    pub fn last_resort(
        &mut self,
        budget: Budget,
        meter: &mut Countdown,
    ) -> Result<Option<Draft>, Error> {
        let root = tree::map(self.lowered()?, &mut |node| match node.kind {
            Kind::Keep => tree::concat([]),
            _ => node,
        });
        let root = with_canonical_anchors(tree::without_groups(root), &mut self.sets);
        let names = Names::new(self.plain, &mut self.sets).symmetrical();
        let mut root = tree::without_groups(self.fit(root, self.plain, &names));
        let printer = &mut Printer { sets: &mut self.sets, meter, budget };
        if !self.plain.has_look_around() {
            root = consume(root, Side::Ahead, printer)?;
        }
        let root = consume(root, Side::Behind, printer)?;
        self.write(root, meter)
    }

    /// The tree with no atomic group and no back-reference.
    fn lowered(&mut self) -> Result<Node, Error> {
        let is_lowered = |kind: &Kind| match kind {
            Kind::Repeat(repeat) => repeat.greed == Greed::Possessive,
            _ => matches!(kind, Kind::Reference(_)) || tree::role(kind) == Some(Role::Atomic),
        };
        let is_branch_reset = !is_numbered_in_order(&self.ast.root);
        if !is_branch_reset && !tree::has(&self.ast.root, &is_lowered) {
            return Ok(self.ast.root.clone());
        }
        let expr = tree::over(&mut self.sets, |s| s.lower(self.ast.clone(), self.source.text))?;
        let root = tree::of_expr(&expr);
        // Groups with the wrong numbers would only mislead.
        Ok(if is_numbered_in_order(&root) { root } else { tree::without_groups(root) })
    }

    /// The shortest text of `root`, among the choices of flags.
    fn write(&mut self, root: Node, meter: &mut Countdown) -> Result<Option<Draft>, Error> {
        let root = with_canonical_anchors(root, &mut self.sets);
        let (mut nodes, mut sets) = (0, Vec::new());
        root.visit(&mut |node| {
            nodes += 1;
            sets.extend(if let Kind::Set { set, .. } = node.kind { Some(set) } else { None });
        });
        sets.sort_unstable();
        sets.dedup();
        let ranges: usize = sets.iter().map(|&set| self.sets.ranges(set).len()).sum();
        let has_anchors = self.plain.is_posix()
            || tree::has(&root, &|kind| !matches!(kind, Kind::Set { .. } | Kind::Concat(_)));
        let mut drafts = Vec::new();
        for target in Target::choices(self.plain.dialect, &root, &self.sets) {
            meter.spend(STEPS_PER_NODE * nodes + STEPS_PER_RANGE * ranges)?;
            let names =
                if has_anchors { Names::new(target, &mut self.sets) } else { Names::default() };
            let root = self.fit(root.clone(), target, &names);
            if let Some(body) = Writer::new(target, &self.source, &names, &self.sets).write(&root) {
                let cost =
                    body.chars().count() + usize::from(target.other_names) * COST_OF_OTHER_NAMES;
                drafts.push((cost, target.finish(&body)));
            }
        }
        Ok(drafts.into_iter().min_by_key(|draft| draft.0).map(|draft| draft.1))
    }

    /// Each step makes look-around that the other may be able to take away.
    fn fit(&mut self, root: Node, target: Target, names: &Names) -> Node {
        let root = if target.is_posix() { posix::for_lines(root, &mut self.sets) } else { root };
        let root = rewrite::exactly(root, target, &mut self.sets);
        let root = Fitter { target, names, sets: &mut self.sets }.fit(root);
        rewrite::exactly(root, target, &mut self.sets)
    }
}

/// Whether the groups of `root` are numbered as their parentheses are.
fn is_numbered_in_order(root: &Node) -> bool {
    let mut indexes = Vec::new();
    root.visit(&mut |node| {
        if let Some(Role::Capture(index)) = tree::role(&node.kind) {
            indexes.push(index);
        }
    });
    indexes.iter().zip(1..).all(|(&index, number)| index == number)
}
