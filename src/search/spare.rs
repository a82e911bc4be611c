//! The last tier for walks that need a table's states, which NFA simulation does not have.

use super::{Program, Role, Searcher};
use crate::dfa::{GaveUp, LazyTable};
use crate::scan::Machine;

/// A lazy table that never gives up, made when it is first needed. It serves one role of one
/// searcher, and its rows stay valid between calls, as nobody else fills it.
#[derive(Clone, Debug, Default)]
pub(super) struct Spare(Option<Box<LazyTable>>);

impl Spare {
    /// Runs `job` on this table.
    pub(super) fn run<T>(
        &mut self,
        searcher: &Searcher,
        role: Role,
        job: impl FnOnce(&mut Machine<'_>) -> Result<T, GaveUp>,
    ) -> T {
        let (config, capacity) = (searcher.program().config(role), searcher.options.dfa_size_limit);
        let table = self.0.get_or_insert_with(|| Box::new(LazyTable::stubborn(config, capacity)));
        job(&mut Machine::Lazy(table, config)).expect("a stubborn table does not thrash")
    }

    /// Runs `job` as [`Program::run`] does, and again on this table if that one thrashes.
    #[inline(always)]
    pub(super) fn back_up<T>(
        &mut self,
        searcher: &Searcher,
        role: Role,
        job: impl Fn(&mut Machine<'_>) -> Result<T, GaveUp>,
    ) -> T {
        let program: &Program = searcher.program();
        program.run(role, &job).unwrap_or_else(|GaveUp| self.run(searcher, role, &job))
    }
}
