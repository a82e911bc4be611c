//! Copies an expression from one [`Sets`] to another, so that patterns that were read apart can
//! share an alphabet. Only the sets that the expression names come along.

use super::{Expr, Sets};

impl Sets {
    /// `expr`, whose sets are in `from`, with its sets in here.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn import(&mut self, expr: &Expr, from: &Sets) -> Expr {
        let mut known = rustc_hash::FxHashMap::default();
        let mut copy = expr.clone();
        copy.rename_sets(&mut |set| {
            *known.entry(set).or_insert_with(|| self.add(from.unit(set), from.ranges(set)))
        });
        copy
    }
}
