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
    pub(super) fn new(sets: &[&[Range]], end: u32) -> Self {
        let starts = starts(sets, end);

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
            for range in *set {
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

/// Where some set starts or stops, in order, from 0 to `end`.
fn starts(sets: &[&[Range]], end: u32) -> Vec<u32> {
    // The surrogates go with the character before them, so that no class has only those.
    let after = |range: &Range| if range.last == 0xD7FF { 0xE000 } else { range.last + 1 };
    let (mut ascii, mut others, mut last_tail) = (1u128, Vec::new(), &[][..]);
    for set in sets {
        let (head, tail) = set.split_at(set.partition_point(|range| range.last < 0x7F));
        head.iter().for_each(|range| ascii |= 1 << range.first | 1 << after(range));
        // `\w`, `[\w.]` and `\b` differ only in ASCII, and have 1,500 ends outside it.
        if !tail.is_empty() && tail != std::mem::replace(&mut last_tail, tail) {
            others.reserve(2 * tail.len());
            tail.iter().for_each(|range| others.extend_from_slice(&[range.first, after(range)]));
        }
    }
    let mut starts = Vec::with_capacity(ascii.count_ones() as usize + others.len() + 1);
    while ascii != 0 {
        starts.push(ascii.trailing_zeros());
        ascii &= ascii - 1;
    }
    starts.append(&mut others);
    starts.push(end);
    sort_distinct(&mut starts);
    starts.shrink_to_fit();
    starts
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
