//! How common each byte is: a guess about text in general, corrected by a sample of the text.

use crate::alphabet::ByteSet;

/// The guess counts for as much as a sample of this many bytes.
const GUESS_WEIGHT: f32 = 64.0;

/// Bytes of English prose, source code and logs, in falling groups, with the share of each byte.
const GUESS: [(&[u8], f32); 8] = [
    (b" ", 0.14),
    (b"e", 0.08),
    (b"taoinsr", 0.05),
    (b"hldcu\n", 0.025),
    (b"mfpgwyb.,01", 0.013),
    (b"vk2-_/\"'():=;TISAE\t", 0.005),
    (b"x3456789<>CDHLMNOPRW\r", 0.0025),
    (b"jqzBFGUVY!?*{}[]#&+", 0.001),
];

/// The share of any other byte.
const OTHER: f32 = 0.0003;

/// The chances of bytes, laid out as a [`ByteSet`] is: for each half of each of its entries, the
/// sum for each value that those four bits can have.
#[derive(Clone, Debug)]
pub struct Frequencies([[f32; 16]; 64]);

impl Frequencies {
    /// The frequencies to expect in `text` and in texts like it.
    pub fn of_text(text: &[u8]) -> Self {
        let mut counts = [OTHER * GUESS_WEIGHT; 256];
        for (bytes, share) in GUESS {
            bytes.iter().for_each(|&byte| counts[usize::from(byte)] = share * GUESS_WEIGHT);
        }
        // In integers, as adding to one count again and again waits for each addition.
        let mut seen = [0u32; 256];
        text.iter().for_each(|&byte| seen[usize::from(byte)] += 1);
        counts.iter_mut().zip(seen).for_each(|(count, seen)| *count += seen as f32);
        let total: f32 = counts.iter().sum();
        let mut sums = [[0.0; 16]; 64];
        for (index, sums) in sums.iter_mut().enumerate() {
            let first = 128 * (index / 32) + 64 * (index % 2) + index / 2 % 16;
            for bit in 0..4 {
                let (without, with) = sums.split_at_mut(1 << bit);
                let chance = counts[first + 16 * bit] / total;
                with.iter_mut().zip(without).for_each(|(with, without)| *with = *without + chance);
            }
        }
        Self(sums)
    }

    /// The chance that a byte is in `set`. It is never quite 0.
    #[inline(never)]
    pub fn of(&self, set: ByteSet) -> f32 {
        let (entries, mut sums) = (set.halves().as_flattened(), [0.0; 4]);
        for (entries, tables) in entries.as_chunks().0.iter().zip(self.0.as_chunks::<4>().0) {
            let &[a, b] = entries;
            let nibbles = [a & 0x0F, a >> 4, b & 0x0F, b >> 4];
            (0..4).for_each(|lane| sums[lane] += tables[lane][usize::from(nibbles[lane])]);
        }
        sums.iter().sum::<f32>().clamp(1e-6, 1.0)
    }

    /// What becomes of a chance once nearby bytes have passed their tests. Patterns look for what
    /// occurs in texts, so the rest of one follows more often than it would at random.
    pub fn in_context(chance: f32) -> f32 {
        chance + 0.15 * chance.sqrt() * (1.0 - chance).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chance_of_a_set_is_its_share_of_the_text() {
        let mut random = fastrand::Rng::with_seed(1);
        let text: Vec<u8> = (0..100_000).map(|_| random.u8(..) & random.u8(..)).collect();
        let frequencies = Frequencies::of_text(&text);
        for size in 0..100 {
            let set: ByteSet = (0..size).map(|_| random.u8(..)).collect();
            let share = text.iter().filter(|&&byte| set.contains(byte)).count() as f32 / 1e5;
            assert!((frequencies.of(set) - share).abs() < 1e-3, "{set:?}");
        }
    }
}
