//! Lowering: a parsed [`Ast`] in, an [`Expr`] with the same matches and groups out.
//!
//! What an `Expr` cannot say is written out in what it can. An atomic group becomes guarded choices,
//! a back-reference becomes an alternation over its group's strings, and each loop gets its dialect's
//! rules. A pattern that has no such rewriting, or only one that is too large, is refused.

mod anchors;
mod atomic;
mod references;
mod scopes;
mod shape;
mod turns;
mod ways;

use std::ops::Range;

use self::scopes::{Scopes, Value, Values};
use self::shape::{choice, depth, sequence};
use super::ast::{self, Ast, Greed, Kind, Node, Role};
use super::{Dialect, Error, ErrorKind, Expr, Group, MAX_NESTING, SetsMut, Side};

/// The nodes that rewriting may add to all the patterns of a regex or a set. They take some 30 MiB,
/// and are more than the default `size_limit` has room for as an NFA.
pub const MAX_ADDED_NODES: usize = 1 << 20;

/// No part of a pattern takes more nodes for each of its bytes, unless something is written twice.
const NODES_PER_BYTE: usize = 8;

/// A step of rewriting takes as much of the stack as this many levels of a plain pattern.
const REWRITING: u32 = 4;

/// The expression for `ast`, which was parsed from `pattern`. Its nodes are taken from `room`.
pub fn lower(
    ast: &Ast,
    pattern: &str,
    sets: impl SetsMut,
    room: &mut usize,
) -> Result<Expr, Error> {
    *room = room.saturating_add(NODES_PER_BYTE.saturating_mul(pattern.len()));
    let mut lowering = Lowering {
        dialect: ast.options.dialect,
        sets,
        room,
        depth: 0,
        side: Side::Ahead,
        place: ast.root.span.clone(),
        scopes: Scopes::new(&ast.root),
        values: Values::default(),
    };
    let lowered = lowering.node(&ast.root).and_then(|expr| match depth(&expr) <= MAX_NESTING {
        true => Ok(expr),
        false => Err(lowering.too_deep()),
    });
    lowered
        .map_err(|refusal| Error::new(pattern, refusal.span, refusal.cause).of_kind(refusal.kind))
}

/// An [`Error`] without its pattern. It is boxed, to keep the frames of deep recursion small.
struct Refusal {
    span: Range<usize>,
    kind: ErrorKind,
    cause: String,
}

type Lowered<T = Expr> = Result<T, Box<Refusal>>;

struct Lowering<'a, S> {
    dialect: Dialect,
    sets: S,
    /// The nodes that may still be made.
    room: &'a mut usize,
    depth: u32,
    /// The direction in which the innermost assertion reads.
    side: Side,
    /// The atomic group or the back-reference that is being written out, and that gets the blame.
    place: Range<usize>,
    scopes: Scopes,
    /// What the groups that are referred to hold, at the point that has been reached.
    values: Values,
}

impl<S: SetsMut> Lowering<'_, S> {
    /// The expression for `node` as one piece. The groups in it then have no known value.
    fn node(&mut self, node: &Node) -> Lowered {
        self.spend(1)?;
        match &node.kind {
            Kind::Set { set, .. } => Ok(Expr::Set(*set)),
            Kind::Anchor(anchor) => Ok(self.anchor(*anchor, [None; 2])),
            Kind::Keep => Ok(Expr::Keep),
            Kind::Reference(reference) => self.reference(*reference, node),
            Kind::Concat(items) => {
                self.deeper(1, |this| this.items(&items.iter().collect::<Vec<_>>()))
            }
            Kind::Alt(branches) => self.deeper(1, |this| this.alternation(branches, node)),
            Kind::Group(group) => self.deeper(1, |this| this.group(group, node)),
            Kind::Repeat(repeat) => self.deeper(1, |this| {
                let turns = this.turns(repeat, repeat.min, repeat.max)?;
                if repeat.greed == Greed::Possessive { this.atomic(turns, node) } else { Ok(turns) }
            }),
        }
    }

    fn alternation(&mut self, branches: &[Node], node: &Node) -> Lowered {
        let (before, mut exprs) = (self.saved_values()?, Vec::with_capacity(branches.len()));
        for branch in branches {
            exprs.push(self.node(branch)?);
            self.values.copy(&before, self.scopes.groups_in(branch));
        }
        self.forget(node);
        Ok(choice(exprs))
    }

    fn group(&mut self, group: &ast::Group, node: &Node) -> Lowered {
        match group.role {
            Role::Plain => self.node(&group.inner),
            Role::Capture(index) => {
                let inner = self.node(&group.inner)?;
                self.forget(node);
                Ok(Expr::Group(Box::new(Group { inner, index })))
            }
            Role::Atomic => self.node(&group.inner).and_then(|inner| self.atomic(inner, node)),
            Role::Around { side, negated } => {
                self.check_direction(side, node)?;
                let before = self.saved_values()?;
                let outer = std::mem::replace(&mut self.side, side);
                let mut inner = self.node(&group.inner)?;
                self.side = outer;
                if negated {
                    self.values = before;
                    inner = shape::bare(&inner);
                }
                self.assertion(inner, side, negated, &group.inner)
            }
        }
    }

    /// The assertion of `inner`, which is `written` or one way through it.
    fn assertion(&mut self, inner: Expr, side: Side, negated: bool, written: &Node) -> Lowered {
        // Where the length is fixed, only a group in a loop can tell in which direction it was read.
        if side == Side::Ahead || !shape::has_group_in_loop(&inner) || !self.reads_forwards(written)
        {
            return Ok(inner.assert(side, negated));
        }
        let branches = if let Expr::Alt(all) = inner { all.into_vec() } else { vec![inner] };
        let mut both_ways = Vec::with_capacity(branches.len());
        for branch in branches {
            let back = self.bare(&branch)?;
            both_ways.push(sequence([branch.assert(Side::Ahead, false), back]));
        }
        Ok(choice(both_ways).assert(side, negated))
    }

    /// Whether a look-behind at `body` steps back by its length and then reads from left to right.
    fn reads_forwards(&self, body: &Node) -> bool {
        self.dialect != Dialect::JavaScript
            && (self.dialect != Dialect::Rust || body.has_fixed_branches(&|_| None))
    }

    /// Marks the groups in `node` as having no known value.
    fn forget(&mut self, node: &Node) {
        self.scopes.groups_in(node).for_each(|index| self.values.set(index, Value::Unknown));
    }

    fn saved_values(&mut self) -> Lowered<Values> {
        self.spend(self.values.len()).map(|()| self.values.clone())
    }

    /// A copy of `expr`.
    fn copy(&mut self, expr: &Expr) -> Lowered {
        self.spend(shape::size(expr)).map(|()| expr.clone())
    }

    /// A copy of `expr` that captures nothing.
    fn bare(&mut self, expr: &Expr) -> Lowered {
        self.spend(shape::size(expr)).map(|()| shape::bare(expr))
    }

    fn spend(&mut self, nodes: usize) -> Lowered<()> {
        *self.room = self.room.checked_sub(nodes).ok_or_else(|| {
            let cause = format!("written out, this exceeds the limit of {MAX_ADDED_NODES} nodes");
            self.refuse(ErrorKind::Limit, cause)
        })?;
        Ok(())
    }

    /// Runs `step`, which takes as much of the stack as this many levels of a plain pattern.
    fn deeper<T>(&mut self, levels: u32, step: impl FnOnce(&mut Self) -> Lowered<T>) -> Lowered<T> {
        if self.depth + levels > MAX_NESTING {
            return Err(self.too_deep());
        }
        self.depth += levels;
        let result = step(self);
        self.depth -= levels;
        result
    }

    fn too_deep(&self) -> Box<Refusal> {
        self.refuse(ErrorKind::Limit, "written out, this nests too deeply")
    }

    fn refuse(&self, kind: ErrorKind, cause: impl Into<String>) -> Box<Refusal> {
        Box::new(Refusal { span: self.place.clone(), kind, cause: cause.into() })
    }
}
