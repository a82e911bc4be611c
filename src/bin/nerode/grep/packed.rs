//! Lists of positions that take little room: numbers go in, and come out again in the same order.
//!
//! A line of 200 MB can hold 200 million matches. As pairs of offsets they would take sixteen times
//! the line; as distances, seven bits to a byte, they take at most twice.

use std::ops::Range;

const MORE: u8 = 0x80;

#[derive(Default)]
pub struct Packed(Vec<u8>);

impl Packed {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The room taken, in bytes.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn push(&mut self, mut number: usize) {
        while number >= usize::from(MORE) {
            self.0.push(number as u8 | MORE);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    /// Adds `span`, as its distance from `*end` and its length, and moves `*end` to its end.
    #[inline]
    pub fn push_span(&mut self, end: &mut usize, span: Range<usize>) {
        self.push(span.start - *end);
        self.push(span.len());
        *end = span.end;
    }

    pub fn numbers(&self) -> Numbers<'_> {
        Numbers(&self.0)
    }

    /// Reads back a list made with [`Packed::push_span`] from position 0.
    pub fn marks(&self) -> Marks<'_> {
        Marks { numbers: self.numbers(), end: 0 }
    }
}

#[derive(Clone, Default)]
pub struct Numbers<'a>(&'a [u8]);

impl<'a> Numbers<'a> {
    /// Takes the next `size` bytes, which hold spans counted from position 0.
    #[inline]
    pub fn split_marks(&mut self, size: usize) -> Marks<'a> {
        let (front, back) = self.0.split_at(size);
        self.0 = back;
        Marks { numbers: Numbers(front), end: 0 }
    }

    /// Undoes [`Packed::push_span`].
    #[inline]
    fn next_span(&mut self, end: &mut usize) -> Option<Range<usize>> {
        let start = *end + self.next()?;
        *end = start + self.next()?;
        Some(start..*end)
    }
}

impl Iterator for Numbers<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (mut number, mut shift) = (0, 0);
        loop {
            let byte = *self.0.split_off_first()?;
            number |= usize::from(byte & !MORE) << shift;
            if byte < MORE {
                return Some(number);
            }
            shift += 7;
        }
    }
}

/// The spans of the matches in a piece of text, from left to right.
#[derive(Clone, Default)]
pub struct Marks<'a> {
    numbers: Numbers<'a>,
    end: usize,
}

impl Marks<'_> {
    pub fn is_empty(&self) -> bool {
        self.numbers.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.numbers.0.iter().filter(|&&byte| byte < MORE).count() / 2
    }

    pub fn peek(&self) -> Option<Range<usize>> {
        self.clone().next()
    }
}

impl Iterator for Marks<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        self.numbers.next_span(&mut self.end)
    }
}

#[cfg(test)]
mod tests {
    use super::Packed;

    #[test]
    fn spans_of_any_size_come_back() {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut packed, mut spans, mut end) = (Packed::default(), Vec::new(), 0);
        for _ in 0..1000 {
            let mut distance = || rng.usize(..1 << 21) >> rng.u32(..22);
            let start = end + distance();
            let span = start..start + distance();
            spans.push(span.clone());
            packed.push_span(&mut end, span);
        }
        assert_eq!(packed.marks().collect::<Vec<_>>(), spans);
        assert_eq!(packed.marks().len(), spans.len());
    }
}
