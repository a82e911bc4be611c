//! Numbers go in, and their digits come out, fast if each is near the last.

/// Room for the digits of any number, and for what is copied after them.
pub const ROOM: usize = 40;

/// The most digits that a number has before its last three, rounded up to a size that is copied in
/// one move.
const HEAD: usize = 32;

/// The last three digits of a number, and a spare byte.
static TAILS: [[u8; 4]; 1000] = {
    let (mut tails, mut n) = ([[0; 4]; 1000], 0);
    while n < 1000 {
        tails[n] = [b'0' + (n / 100) as u8, b'0' + (n / 10 % 10) as u8, b'0' + (n % 10) as u8, 0];
        n += 1;
    }
    tails
};

/// Keeps the digits that the next number is likely to share with the last.
#[derive(Default)]
pub struct Numerals {
    /// The numbers that start with the `head`: from `base` on, `count` of them.
    base: u64,
    count: u64,
    head: [u8; HEAD],
    length: usize,
}

impl Numerals {
    /// Writes `number` at the start of `room`, and counts its digits.
    #[inline(always)]
    pub fn write(&mut self, number: u64, room: &mut [u8; ROOM]) -> usize {
        let rest = number.wrapping_sub(self.base);
        let Some(tail) = TAILS.get(rest as usize).filter(|_| rest < self.count) else {
            return self.write_anew(number, room);
        };
        let length = self.length % HEAD;
        room[..HEAD].copy_from_slice(&self.head);
        room[length..][..4].copy_from_slice(tail);
        length + 3
    }

    #[inline(never)]
    fn write_anew(&mut self, number: u64, room: &mut [u8; ROOM]) -> usize {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number).as_bytes();
        room[..digits.len()].copy_from_slice(digits);
        if number >= 1000 {
            (self.base, self.length) = (number - number % 1000, digits.len() - 3);
            self.count = 1000.min(u64::MAX - self.base);
            self.head.copy_from_slice(&room[..HEAD]);
        }
        digits.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_standard_library() {
        let (mut rng, mut numerals) = (fastrand::Rng::with_seed(1), Numerals::default());
        for first in (0..64).map(|shift| u64::MAX >> shift) {
            let mut number = first.saturating_sub(2_000);
            for _ in 0..100 {
                let mut room = [0; ROOM];
                let count = numerals.write(number, &mut room);
                assert_eq!(&room[..count], number.to_string().as_bytes());
                number = number.wrapping_add(rng.u64(..100));
            }
        }
    }
}
