//! Overrides for the choices that are otherwise the engine's.

/// What an automaton runs on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// The minimal table, built whole.
    Minimal,
    /// A table filled as the text needs it.
    Lazy,
    /// No table.
    Nfa,
}

/// One way of finding where matches may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortcut {
    /// None: scan forwards for an end, and back for the start.
    Unanchored,
    /// Make an attempt at every position, however often that fails.
    Everywhere,
    /// The same, in one loop without branches.
    Sweep,
    /// Look for a few bytes of one string or several.
    Probes,
    /// The same at the last string of the pattern, and read back from each candidate.
    ReadBack,
    /// Look for the first bytes of the branches that do not begin with an anchor.
    Anchors,
    /// Look for hashed pieces of many strings.
    QGrams,
    /// Run the pattern backwards over bit masks of the text.
    BitStreams,
    /// Read the matches of a repeated class off bit masks of the text.
    Runs,
}

/// Overrides the engine's choices, so that tests can compare them. Answers never depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// Start on this tier. The lower ones still take over if it runs out of budget.
    pub tier: Option<Tier>,
    /// Use this shortcut wherever it is valid, whatever it costs.
    pub shortcut: Option<Shortcut>,
    /// Plan at once, as if much text had been searched.
    pub eager: bool,
    /// Use bytes as the alphabet.
    pub bytes: bool,
    /// Use the scalar twins of the vector kernels.
    pub scalar: bool,
}

impl Tuning {
    /// The default, then each tier and each shortcut in turn.
    #[inline]
    pub fn all() -> Vec<Self> {
        use Shortcut::*;
        let eager = Self { eager: true, ..Self::default() };
        let mut all = vec![Self::default(), eager];
        for tier in [Tier::Minimal, Tier::Lazy, Tier::Nfa].map(Some) {
            all.extend([Unanchored, Everywhere, Sweep].map(|s| Self {
                tier,
                shortcut: Some(s),
                ..eager
            }));
            all.push(Self { tier, bytes: true, ..eager });
        }
        for shortcut in [Probes, QGrams, BitStreams, Runs].map(Some) {
            let tier = Some(Tier::Minimal);
            all.extend([
                Self { shortcut, tier, ..eager },
                Self { shortcut, scalar: true, ..eager },
            ]);
        }
        all.extend([Anchors, ReadBack].map(|s| Self { shortcut: Some(s), ..eager }));
        all
    }
}
