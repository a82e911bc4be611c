//! Partitions the numbers below a bound so that each of some sets is a union of parts.

use super::ClassId;
use crate::sort::sort_distinct;
use crate::syntax::Range;

/// Runs of consecutive numbers, each with its class.
#[derive(Clone, Debug)]
pub(super) struct Partition {
    /// The first number of each run, and then the bound.
    starts: Vec<u32>,
    classes: Vec<ClassId>,
    /// The least member of each class.
    least: Vec<u32>,
}

impl Partition {
    pub(super) fn new<'a>(sets: impl Iterator<Item = &'a [Range]> + Clone, end: u32) -> Self {
        // The surrogates go with the character before them, so that no class has only those.
        let after = |range: &Range| if range.last == 0xD7FF { 0xE000 } else { range.last + 1 };
        let mut starts = vec![0];
        starts.extend(sets.clone().flatten().flat_map(|range| [range.first, after(range)]));
        starts.push(end);
        sort_distinct(&mut starts);
        starts.shrink_to_fit();

        // Each set moves the runs inside it from their part to a new one.
        let mut parts = vec![0; starts.len() - 1];
        let mut moved_to = vec![0];
        for set in sets {
            // Without this, `[^a][^b][^c]…` would use up numbers, and memory, quadratically.
            if moved_to.len() > 8 * parts.len() {
                moved_to = vec![0; renumber(&mut parts, moved_to.len())];
            }
            let first_new = moved_to.len();
            let mut run = set.first().map_or(0, |r| starts.partition_point(|&s| s < r.first));
            for range in set {
                run += starts[run..].iter().take_while(|&&start| start < range.first).count();
                while starts[run] <= range.last {
                    let part = parts[run];
                    if moved_to[part] < first_new {
                        moved_to[part] = moved_to.len();
                        moved_to.push(0);
                    }
                    parts[run] = moved_to[part];
                    run += 1;
                }
            }
        }

        let mut numbers = vec![None; moved_to.len()];
        let mut least = Vec::new();
        let classes = parts.iter().zip(&starts).map(|(&part, &start)| {
            *numbers[part].get_or_insert_with(|| {
                least.push(start);
                ClassId::new(least.len() - 1)
            })
        });
        Self { classes: classes.collect(), starts, least }
    }

    /// The partition with these runs, which must rise from 0. It does not know its least members.
    pub(super) fn of_runs(runs: impl Iterator<Item = (u32, ClassId)>, end: u32) -> Self {
        let (mut starts, classes): (Vec<_>, _) = runs.filter(|&(first, _)| first < end).unzip();
        starts.push(end);
        Self { starts, classes, least: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.least.len()
    }

    pub(super) fn least(&self) -> impl Iterator<Item = u32> {
        self.least.iter().copied()
    }

    pub(super) fn class_of(&self, number: u32) -> ClassId {
        self.classes[self.starts.partition_point(|&start| start <= number) - 1]
    }

    pub(super) fn ranges(&self) -> impl Iterator<Item = (Range, ClassId)> {
        let ranges = self.starts.windows(2).map(|pair| Range::new(pair[0], pair[1] - 1));
        ranges.zip(self.classes.iter().copied())
    }
}

/// Numbers the distinct `parts`, which are below `bound`, from 0. Gives how many there are.
fn renumber(parts: &mut [usize], bound: usize) -> usize {
    let (mut numbers, mut count) = (vec![None; bound], 0);
    for part in parts {
        *part = *numbers[*part].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    count
}
