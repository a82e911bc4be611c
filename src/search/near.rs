//! Whether an attempt at a match ends soon. A binding that holds its interpreter's lock asks this
//! before it pays for giving the lock up.

use super::machine::Machine;
use super::searcher::Searcher;
use crate::dfa::Stops;
use crate::scan::Input;

impl Searcher {
    /// Whether an attempt from the input's start has matched or failed for good by the input's end.
    #[cfg_attr(not(feature = "precompiled"), inline)]
    pub fn is_decided_within(&self, Input { text, start, end, .. }: Input<'_>) -> bool {
        let mut machine = Machine::new(self.program(), text);
        let mut run = machine.start(self.anchored_role(), start);
        machine.finish(&mut run, end, Stops::DEAD).entry.is_dead()
    }
}
