//! Patterns and samples of text in, plans out: which strategy and which prefilter a search should
//! use, and for how long. Nothing here holds an automaton, and no plan can change an answer.
//!
//! | file | job |
//! |---|---|
//! | `strategy` | What a [`Plan`] is |
//! | `planner`, `choices` | Makes plans, from each prefilter's costed choices |
//! | `monitor`, `usage` | Watches the plan in use, and replaces it when that pays |
//! | `costs`, `tuning` | The figures that both go by, and the tests' overrides |

mod choices;
mod costs;
mod first_loop;
mod monitor;
mod planner;
mod strategy;
mod tuning;
mod usage;

pub use costs::{ATTEMPT_CYCLES, BYTE_CYCLES, LANE_CYCLES, OPEN_CYCLES, reading};
pub use monitor::{Monitor, QUANTUM, Report};
pub use planner::{Planner, skip_to};
pub use strategy::{Call, Plan, PlanId, Skip, Strategy, Tables};
pub use tuning::{Shortcut, Tier, Tuning};
#[cfg(any(test, feature = "cli"))]
pub use usage::Usage;
