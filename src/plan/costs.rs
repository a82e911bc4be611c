//! What the steps of a search are taken to cost, in cycles. Plans are estimated in these figures,
//! and searches count their work in the same, so neither needs a clock.

/// For each byte that a table reads, alone and in lanes.
pub const BYTE_CYCLES: usize = 6;
pub const LANE_CYCLES: usize = 2;

/// For an attempt that fails, most of them for branches that were not foreseen.
pub const ATTEMPT_CYCLES: usize = 56;

/// For each start that a candidate leaves open.
pub const OPEN_CYCLES: usize = 4;

/// The cycles that a table takes to read this many bytes.
#[inline(always)]
pub fn reading(bytes: usize) -> usize {
    // On a 32-bit target the sums of these could overflow, and so much work decides any plan.
    BYTE_CYCLES * if usize::BITS < 64 { bytes.min(1 << 24) } else { bytes }
}
