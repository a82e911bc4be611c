//! Boolean functions of numbered variables, as reduced ordered binary decision diagrams (Bryant,
//! 1986). Each function is stored once, so two are equal exactly if their ids are.

use rustc_hash::FxHashMap;

use crate::id::id;
use crate::language::budget::{Meter, Spent};

/// Making an entry in a large table takes about this many steps.
const STEPS_PER_ENTRY: usize = 24;

/// The most variables on one path of a diagram. The operations recurse along paths, and this keeps
/// them within a 2 MiB stack. A path has a variable for each look-ahead thread that is under way.
const MAX_HEIGHT: u32 = 1_000;

id! {
    /// Names one of the [`Conditions`].
    Condition
}

impl Condition {
    pub const FALSE: Self = Self::new(0);
    pub const TRUE: Self = Self::new(1);

    pub fn of(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }
}

/// The function that is `high` where `variable` is true and `low` elsewhere.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Decision {
    pub variable: u32,
    pub high: Condition,
    pub low: Condition,
}

/// The functions made so far, and the meter that pays for them.
pub struct Conditions<'m, M> {
    /// Each with its height. The constants decide a variable that comes after all others.
    decisions: Vec<(Decision, u32)>,
    numbers: FxHashMap<Decision, Condition>,
    choices: FxHashMap<[Condition; 3], Condition>,
    /// The bytes of these tables and of those that are built on them.
    pub memory: usize,
    pub meter: &'m mut M,
}

type Made = Result<Condition, Spent>;

impl<'m, M: Meter> Conditions<'m, M> {
    pub fn new(meter: &'m mut M) -> Self {
        let constant = |value| (Decision { variable: u32::MAX, high: value, low: value }, 0);
        let decisions = vec![constant(Condition::FALSE), constant(Condition::TRUE)];
        let (numbers, choices) = Default::default();
        Self { decisions, numbers, choices, memory: 0, meter }
    }

    /// Pays for one more entry of a table.
    pub fn charge(&mut self, bytes: usize) -> Result<(), Spent> {
        self.memory += bytes;
        self.meter.hold(self.memory)?;
        self.meter.spend(STEPS_PER_ENTRY)
    }

    /// The first decision of `condition`, unless it is a constant.
    pub fn decision(&self, condition: Condition) -> Option<Decision> {
        (condition > Condition::TRUE).then(|| self.decisions[condition.index()].0)
    }

    pub fn variable(&mut self, variable: u32) -> Made {
        self.make(Decision { variable, high: Condition::TRUE, low: Condition::FALSE })
    }

    pub fn not(&mut self, condition: Condition) -> Made {
        self.choose(condition, Condition::FALSE, Condition::TRUE)
    }

    pub fn and(&mut self, left: Condition, right: Condition) -> Made {
        self.choose(left.min(right), left.max(right), Condition::FALSE)
    }

    pub fn or(&mut self, left: Condition, right: Condition) -> Made {
        self.choose(left.min(right), Condition::TRUE, left.max(right))
    }

    /// `left`, and not `right`.
    pub fn unless(&mut self, left: Condition, right: Condition) -> Made {
        self.choose(right, Condition::FALSE, left)
    }

    /// `then` where `test` holds, and `otherwise` elsewhere.
    pub fn choose(&mut self, test: Condition, then: Condition, otherwise: Condition) -> Made {
        match (test, then, otherwise) {
            (Condition::TRUE, ..) => return Ok(then),
            (Condition::FALSE, ..) => return Ok(otherwise),
            (_, Condition::TRUE, Condition::FALSE) => return Ok(test),
            _ if then == otherwise => return Ok(then),
            _ => self.meter.spend(4)?,
        }
        let key = [test, then, otherwise];
        if let Some(&known) = self.choices.get(&key) {
            return Ok(known);
        }
        let tops = key.map(|condition| self.decisions[condition.index()].0);
        let variable = tops[0].variable.min(tops[1].variable).min(tops[2].variable);
        let [test, then, otherwise] = std::array::from_fn(|n| match tops[n] {
            top if top.variable == variable => (top.high, top.low),
            _ => (key[n], key[n]),
        });
        let high = self.choose(test.0, then.0, otherwise.0)?;
        let low = self.choose(test.1, then.1, otherwise.1)?;
        let made = self.make(Decision { variable, high, low })?;
        self.choices.insert(key, made);
        self.charge(size_of::<([Condition; 3], Condition)>())?;
        Ok(made)
    }

    fn make(&mut self, decision: Decision) -> Made {
        if decision.high == decision.low {
            return Ok(decision.low);
        }
        if let Some(&known) = self.numbers.get(&decision) {
            return Ok(known);
        }
        let height = |condition: Condition| self.decisions[condition.index()].1;
        let height = 1 + height(decision.high).max(height(decision.low));
        if height > MAX_HEIGHT {
            return Err(Spent);
        }
        let made = Condition::new(self.decisions.len());
        self.decisions.push((decision, height));
        self.numbers.insert(decision, made);
        self.charge(2 * size_of::<(Decision, Condition)>())?;
        Ok(made)
    }
}
