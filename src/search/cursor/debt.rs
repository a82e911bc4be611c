//! Keeps wasted work linear in the text.

/// The waste that is always forgiven, in bytes read: a few long lines' worth.
const GRACE: u64 = 1 << 10;

/// Bytes that were read in vain, which progress through the text pays off at a fixed rate.
///
/// Whoever runs into debt must use a slower, safe method until it is paid. Waste is then at most
/// a constant times the length of the text.
#[derive(Clone, Copy, Debug)]
pub struct Debt {
    /// The position at which all is paid, times the rate.
    horizon: u64,
    rate: u64,
}

impl Debt {
    /// No debt. Each byte of progress will pay for `rate` bytes of waste.
    #[inline(always)]
    pub fn new(rate: u64) -> Self {
        Self { horizon: 0, rate }
    }

    /// Adds `waste`, run up at position `at`, and says whether the debt is now too great.
    #[inline(always)]
    pub fn add(&mut self, waste: usize, at: usize) -> bool {
        let paid = at as u64 * self.rate;
        self.horizon = self.horizon.max(paid) + waste as u64;
        self.horizon > paid + GRACE
    }

    /// Takes `saved` off, for work that the slower method would have had to do.
    #[inline(always)]
    pub fn reduce(&mut self, saved: usize) {
        self.horizon = self.horizon.saturating_sub(saved as u64);
    }

    /// The position at which it is paid off.
    pub fn paid_at(self) -> usize {
        usize::try_from(self.horizon / self.rate).unwrap_or(usize::MAX)
    }
}
