//! Where the groups that are referred to stand, where their references stand, and what they hold.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::syntax::SetId;
use crate::syntax::ast::{Fold, Kind, Node};

/// What a group holds at some point of a pattern.
#[derive(Clone, Debug, Default)]
pub enum Value {
    /// It has not matched.
    #[default]
    Unset,
    /// A character of each set. A set has only characters that the references take as the same.
    Text(Rc<[SetId]>),
    /// That depends on the text.
    Unknown,
}

/// The value of each group that is referred to.
#[derive(Clone, Default)]
pub struct Values(FxHashMap<u32, Value>);

impl Values {
    pub fn get(&self, index: u32) -> Value {
        self.0.get(&index).cloned().unwrap_or_default()
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn set(&mut self, index: u32, value: Value) {
        self.0.insert(index, value);
    }

    /// Gives `groups` the values that they have in `other`.
    pub fn copy(&mut self, other: &Self, groups: impl Iterator<Item = u32>) {
        groups.for_each(|index| self.set(index, other.get(index)));
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

/// The references to one group.
pub struct Uses {
    /// In order.
    pub spans: Vec<Range<usize>>,
    /// How they all compare letters, or [`Fold::None`] if they differ.
    pub fold: Fold,
}

/// The references of a pattern, and the groups that they name, by their places in its text.
pub struct Scopes {
    /// The start and the index of each such group, in order.
    groups: Vec<(usize, u32)>,
    uses: FxHashMap<u32, Uses>,
}

impl Scopes {
    pub fn new(root: &Node) -> Self {
        let (mut groups, mut uses) = (Vec::new(), FxHashMap::<u32, Uses>::default());
        root.visit(&mut |node| match &node.kind {
            Kind::Reference(reference) => {
                let new = || Uses { spans: Vec::new(), fold: reference.fold };
                let uses = uses.entry(reference.index).or_insert_with(new);
                uses.spans.push(node.span.clone());
                if uses.fold != reference.fold {
                    uses.fold = Fold::None;
                }
            }
            _ => groups.extend(node.captured().map(|index| (node.span.start, index))),
        });
        groups.retain(|(_, index)| uses.contains_key(index));
        Self { groups, uses }
    }

    pub fn uses(&self, index: u32) -> Option<&Uses> {
        self.uses.get(&index)
    }

    /// The groups in `node` that are referred to.
    pub fn groups_in(&self, node: &Node) -> impl ExactSizeIterator<Item = u32> + use<'_> {
        let first_from = |at| self.groups.partition_point(|&(start, _)| start < at);
        self.groups[first_from(node.span.start)..first_from(node.span.end)].iter().map(|g| g.1)
    }

    /// The last reference within `range` to a group in `node`.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn last_use(&self, node: &Node, range: Range<usize>) -> Option<Range<usize>> {
        let mut last: Option<&Range<usize>> = None;
        for index in self.groups_in(node) {
            let spans = &self.uses[&index].spans;
            if let [.., own] = &spans[..spans.partition_point(|span| span.start < range.end)]
                && own.start >= last.unwrap_or(&range).start
            {
                last = Some(own);
            }
        }
        last.cloned()
    }

    /// Whether a group in `node` is referred to after it.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn outlives(&self, node: &Node) -> bool {
        self.last_use(node, node.span.end..usize::MAX).is_some()
    }
}
