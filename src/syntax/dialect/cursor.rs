//! A place in the text of a pattern, which moves forwards.

/// The text, and how far it has been read.
#[derive(Clone, Copy)]
pub struct Cursor<'p> {
    pub text: &'p str,
    pub at: usize,
    /// Each byte is read as a character of its own, as PCRE does without UTF.
    pub bytewise: bool,
}

impl<'p> Cursor<'p> {
    fn bytes(&self) -> &'p [u8] {
        &self.text.as_bytes()[self.at..]
    }

    pub fn peek(&self) -> Option<char> {
        match *self.bytes().first()? {
            byte if byte.is_ascii() || self.bytewise => Some(byte.into()),
            _ => self.text[self.at..].chars().next(),
        }
    }

    /// The byte `ahead` of this place, as a character. It serves to look for ASCII.
    pub fn peek_at(&self, ahead: usize) -> Option<char> {
        self.bytes().get(ahead).map(|&byte| byte.into())
    }

    pub fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    pub fn next_if(&mut self, test: impl FnOnce(char) -> bool) -> Option<char> {
        let c = self.peek().filter(|&c| test(c))?;
        self.at += if self.bytewise { 1 } else { c.len_utf8() };
        Some(c)
    }

    pub fn sees(&self, prefix: &str) -> bool {
        self.bytes().starts_with(prefix.as_bytes())
    }

    /// Goes past `prefix`, if that is next.
    pub fn eat(&mut self, prefix: &str) -> bool {
        let is_next = self.sees(prefix);
        self.at += if is_next { prefix.len() } else { 0 };
        is_next
    }

    /// Goes past the characters that pass `test`, and gives them.
    pub fn take_while(&mut self, test: impl Fn(char) -> bool) -> &'p str {
        let start = self.at;
        while self.next_if(&test).is_some() {}
        self.text.get(start..self.at).unwrap_or_default()
    }

    /// Reads a number of `fewest` to `most` digits, or does not move. One that is too large for the
    /// result is `u32::MAX`.
    pub fn number(&mut self, radix: u32, fewest: usize, most: usize) -> Option<u32> {
        let digits = self.bytes().iter().take(most).map_while(|&b| char::from(b).to_digit(radix));
        let (count, value) = digits.fold((0, 0u32), |(count, value), digit| {
            (count + 1, value.saturating_mul(radix).saturating_add(digit))
        });
        (count >= fewest).then(|| self.at += count).map(|()| value)
    }

    /// Reads a decimal number, or does not move.
    pub fn decimal(&mut self) -> Option<u32> {
        self.number(10, 1, usize::MAX)
    }

    /// What `read` finds here. If it finds nothing, the cursor has not moved.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Reads a number between `open` and `}`, or does not move.
    pub fn braced(&mut self, open: &str, radix: u32) -> Option<u32> {
        self.attempt(|ahead| {
            ahead.eat(open).then(|| ahead.number(radix, 1, usize::MAX))?.filter(|_| ahead.eat("}"))
        })
    }
}
