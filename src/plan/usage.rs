//! How a searcher is being used, which a plan must suit as it does the text.

use super::costs::{ATTEMPT_CYCLES, BYTE_CYCLES, LANE_CYCLES};
use super::strategy::{Call, Plan, Skip, Strategy};

/// A search must go on for this many bytes before a table gains by reading in lanes, or probes by
/// a guard.
const FAR: f32 = 1024.0;

/// What the monitor has seen of one way of calling.
#[derive(Clone, Copy, Debug)]
pub struct Usage<'p> {
    pub call: Call,
    /// The calls for each byte that they pass over. It is 0 for [`Call::All`].
    pub calls: f32,
    /// The strategy in use, unless it is that of the quick plan, and its cycles for each byte.
    pub strategy: Option<Strategy>,
    pub cycles: f32,
    /// What its false positives cost, as a multiple of what was expected of them.
    pub severity: f32,
    pub suspect: Option<Suspect<'p>>,
    /// The pattern is so large that its unanchored table is likely to stay lazy, with no lanes.
    pub is_large: bool,
}

/// The prefilter in use.
#[derive(Clone, Copy, Debug)]
pub struct Suspect<'p> {
    pub skip: &'p Skip,
    /// Its candidates for each byte of the sample.
    pub rate: f32,
    /// The cycles for each byte by which even the severity falls short.
    pub excess: f32,
}

impl Usage<'_> {
    /// What to expect before any search has been watched: long texts, or else lines.
    pub fn typical(call: Call) -> Self {
        const LINE: f32 = 48.0;
        let calls = if call == Call::All { 0.0 } else { 1.0 / LINE };
        Self {
            call,
            calls,
            cycles: 0.0,
            severity: 1.0,
            suspect: None,
            strategy: None,
            is_large: false,
        }
    }

    /// The cycles for each byte to expect of `strategy`: its `estimate`, or more if it takes more.
    pub fn expected(self, strategy: Strategy, estimate: f32) -> f32 {
        if self.strategy == Some(strategy) { estimate.max(self.cycles) } else { estimate }
    }

    /// Whether each call passes over much text.
    pub fn goes_far(self) -> bool {
        self.calls * FAR < 1.0
    }

    /// The plan that scans with the unanchored table, and the cycles that it takes for each byte.
    pub fn scan(self) -> (Plan, f32) {
        let cycles = if self.goes_far() && !self.is_large { LANE_CYCLES } else { BYTE_CYCLES };
        let setup = match self.call {
            Call::All => 0,
            Call::Next => 2 * ATTEMPT_CYCLES,
            Call::Any => ATTEMPT_CYCLES / 2,
        };
        let plan = Plan { setup, is_dense: !self.goes_far(), ..Plan::bare(Strategy::Scan) };
        (plan, cycles as f32 + setup as f32 * self.calls)
    }
}
