//! Whole numbers of any size, with the little arithmetic that counting paths needs.
//!
//! `num-bigint` would add a fifth of the `regex` crate's whole build time to that of every user. It
//! is the oracle of the test below.

use std::fmt::{self, Write};
use std::iter::Sum;
use std::ops::{AddAssign, Mul};

/// Digits in base 2⁶⁴, least first. The last is never 0, so equal numbers have equal digits.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct BigUint(Vec<u64>);

impl BigUint {
    pub const ZERO: Self = Self(Vec::new());

    pub fn iter_u64_digits(&self) -> impl ExactSizeIterator<Item = u64> {
        self.0.iter().copied()
    }

    /// Divides in place, and returns the remainder.
    fn divide(&mut self, divisor: u64) -> u64 {
        let (divisor, mut remainder) = (u128::from(divisor), 0);
        for digit in self.0.iter_mut().rev() {
            let wide = remainder << 64 | u128::from(*digit);
            (*digit, remainder) = ((wide / divisor) as u64, wide % divisor);
        }
        self.0.pop_if(|digit| *digit == 0);
        remainder as u64
    }

    fn push_carry(&mut self, carry: u128) {
        if carry > 0 {
            self.0.push(carry as u64);
        }
    }
}

impl From<u8> for BigUint {
    fn from(number: u8) -> Self {
        let mut big = Self::ZERO;
        big.push_carry(number.into());
        big
    }
}

impl TryFrom<&BigUint> for u128 {
    type Error = ();

    fn try_from(number: &BigUint) -> Result<Self, ()> {
        match number.0[..] {
            [] => Ok(0),
            [low] => Ok(low.into()),
            [low, high] => Ok(u128::from(high) << 64 | u128::from(low)),
            _ => Err(()),
        }
    }
}

impl AddAssign for BigUint {
    fn add_assign(&mut self, mut other: Self) {
        if self.0.len() < other.0.len() {
            std::mem::swap(self, &mut other);
        }
        let (mut addends, mut carry) = (other.iter_u64_digits(), 0);
        for digit in &mut self.0 {
            let wide = u128::from(*digit) + u128::from(addends.next().unwrap_or(0)) + carry;
            (*digit, carry) = (wide as u64, wide >> 64);
        }
        self.push_carry(carry);
    }
}

impl Mul<u32> for &BigUint {
    type Output = BigUint;

    fn mul(self, factor: u32) -> BigUint {
        if factor == 0 {
            return BigUint::ZERO;
        }
        let (mut product, mut carry) = (BigUint(Vec::with_capacity(self.0.len() + 1)), 0);
        for &digit in &self.0 {
            let wide = u128::from(digit) * u128::from(factor) + carry;
            product.0.push(wide as u64);
            carry = wide >> 64;
        }
        product.push_carry(carry);
        product
    }
}

impl Sum for BigUint {
    fn sum<I: Iterator<Item = Self>>(numbers: I) -> Self {
        let mut total = Self::ZERO;
        numbers.for_each(|number| total += number);
        total
    }
}

/// This takes quadratic time, as did the sums that made so long a number.
impl fmt::Display for BigUint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// The most decimal digits that always fit in a `u64`.
        const WIDTH: usize = 19;
        let (mut rest, mut groups) = (self.clone(), Vec::new());
        while rest != Self::ZERO {
            groups.push(rest.divide(10u64.pow(WIDTH as u32)));
        }
        let mut text = groups.pop().unwrap_or(0).to_string();
        groups.iter().rev().try_for_each(|group| write!(text, "{group:0WIDTH$}"))?;
        f.pad_integral(true, "", &text)
    }
}

impl fmt::Debug for BigUint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::BigUint;

    #[test]
    fn sums_of_products_agree_with_num_bigint() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..50 {
            let mut pairs =
                Vec::from([0u8, 1].map(|n| (BigUint::from(n), num_bigint::BigUint::from(n))));
            for _ in 0..60 {
                let (mut ours, mut theirs) = pairs[rng.usize(..pairs.len())].clone();
                let factor = [0, 1, 1 << 16, 1_000_000_000, u32::MAX, rng.u32(..)][rng.usize(..6)];
                let last = &pairs[pairs.len() - 1 - rng.usize(..2)];
                ours += &last.0 * factor;
                theirs += &last.1 * factor;
                assert!(ours.iter_u64_digits().eq(theirs.iter_u64_digits()), "{theirs}");
                assert_eq!(format!("{ours:>30} {ours:?}"), format!("{theirs:>30} {theirs:?}"));
                assert_eq!(u128::try_from(&ours).ok(), u128::try_from(&theirs).ok());
                pairs.push((ours, theirs));
            }
        }
    }
}
