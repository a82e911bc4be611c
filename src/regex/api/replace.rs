//! Replacing: a haystack and a [`Replacer`] go in, the rewritten text comes out.
//!
//! A haystack with no match is handed back, not copied. A template is read once for a call, and
//! groups are looked for only if the replacement can use them.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Captures, Owned, Regex, Text, append, raw};
use crate::regex::layout::Slots;
use crate::regex::template::{self, Piece};
use crate::search::Span;

/// Enough for a template with four references and text between them; longer ones allocate.
const INLINE_PIECES: usize = 8;

/// Replacing.
impl Regex {
    /// Replaces the first match. With no match, the haystack comes back borrowed.
    ///
    /// The replacement is a template, as [`Captures::expand`] reads them; or a closure that is
    /// given the groups; or [`NoExpand`]; or any other [`Replacer`].
    ///
    /// ```
    /// use nerode::{Captures, regex};
    ///
    /// let name = regex!(r"(?<first>\w+) (\w+)");
    /// assert_eq!(name.replace("Anil Nerode", "$2, $first"), "Nerode, Anil");
    /// assert_eq!(name.replace("Anil Nerode", |caps: &Captures| caps[2].to_uppercase()), "NERODE");
    /// ```
    #[inline]
    pub fn replace<'h, R: Replacer>(&self, haystack: &'h Text, replacement: R) -> Cow<'h, Text> {
        self.replacen(haystack, 1, replacement)
    }

    /// Like [`replace`](Self::replace), for every match.
    ///
    /// ```
    /// assert_eq!(nerode::regex!(r"\s+").replace_all("a  b\n\tc", " "), "a b c");
    /// ```
    #[inline]
    pub fn replace_all<'h, R: Replacer>(
        &self,
        haystack: &'h Text,
        replacement: R,
    ) -> Cow<'h, Text> {
        self.replacen(haystack, 0, replacement)
    }

    /// Like [`replace`](Self::replace), for the first `limit` matches. A limit of 0 means all.
    ///
    /// ```
    /// assert_eq!(nerode::regex!(r"\d").replacen("1234", 3, "*"), "***4");
    /// ```
    pub fn replacen<'h, R: Replacer>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut replacement: R,
    ) -> Cow<'h, Text> {
        let limit = if limit == 0 { usize::MAX } else { limit };
        if let Some(text) = replacement.no_expansion() {
            return self.replace_spans(haystack, limit, |_, out| append(out, &text));
        }
        if let Some(template) = replacement.__template() {
            return self.replace_by_template(haystack, limit, template);
        }
        self.replace_groups(haystack, limit, |caps, out| replacement.replace_append(caps, out))
    }

    #[cfg_attr(not(feature = "precompiled"), inline)]
    fn replace_by_template<'h>(
        &self,
        haystack: &'h Text,
        limit: usize,
        template: &Text,
    ) -> Cow<'h, Text> {
        let pieces: SmallVec<[Piece; INLINE_PIECES]> =
            template::pieces(raw(template), self.layout()).collect();
        if pieces.iter().any(|piece| matches!(piece, Piece::Group(1..))) {
            self.replace_groups(haystack, limit, |caps, out| {
                write(pieces.iter().cloned(), template, haystack, |i| caps.slots.get(i), out);
            })
        } else {
            self.replace_spans(haystack, limit, |whole, out| {
                write(pieces.iter().cloned(), template, haystack, |_| Some(whole), out);
            })
        }
    }

    fn replace_spans<'h>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut insert: impl FnMut(Span, &mut Owned),
    ) -> Cow<'h, Text> {
        let mut rewrite = Rewrite::new(haystack);
        for span in self.searcher().spans(self.input(haystack, 0)).take(limit) {
            insert(span, rewrite.cut(span));
        }
        rewrite.finish()
    }

    fn replace_groups<'h>(
        &self,
        haystack: &'h Text,
        limit: usize,
        mut insert: impl FnMut(&Captures<'h>, &mut Owned),
    ) -> Cow<'h, Text> {
        let mut rewrite = Rewrite::new(haystack);
        let mut spans = self.searcher().spans(self.input(haystack, 0));
        let mut caps = Captures::new(haystack, Slots::new(self.layout()), self.layout());
        for _ in 0..limit {
            if !spans.next_captures(caps.slots.as_mut()) {
                break;
            }
            insert(&caps, rewrite.cut(caps.slots.whole()));
        }
        rewrite.finish()
    }
}

impl Captures<'_> {
    /// Appends `template` to `out`, with each reference replaced by the text of its group.
    ///
    /// | in the template | stands for |
    /// |---|---|
    /// | `$2`, `${2}` | the group with that number |
    /// | `$name`, `${name}` | the group with that name |
    /// | `$$` | `$` |
    ///
    /// Without braces a reference takes all the ASCII letters, digits and `_` that follow, so `$1a`
    /// asks for a group named `1a`: write `${1}a`. A group that is unknown, or took no part in the
    /// match, gives no text.
    ///
    /// ```
    /// let caps = nerode::regex!(r"(?<amount>\d+) dollars").captures("12 dollars").unwrap();
    /// let mut out = String::from("price: ");
    /// caps.expand("$$${amount}.00", &mut out);
    /// assert_eq!(out, "price: $12.00");
    /// ```
    pub fn expand(&self, template: &Text, out: &mut Owned) {
        let pieces = template::pieces(raw(template), &self.layout);
        write(pieces, template, self.haystack, |index| self.slots.get(index), out);
    }
}

/// Appends the `pieces` of `template`, taking each group's place in `haystack` from `group`.
#[inline]
fn write(
    pieces: impl Iterator<Item = Piece>,
    template: &Text,
    haystack: &Text,
    group: impl Fn(usize) -> Option<Span>,
    out: &mut Owned,
) {
    for piece in pieces {
        match piece {
            Piece::Literal(range) => append(out, &template[range]),
            Piece::Group(index) => {
                if let Some(span) = group(index) {
                    append(out, &haystack[span.start..span.end]);
                }
            }
        }
    }
}

/// A copy of the haystack in the making, from which spans are cut out in order.
struct Rewrite<'h> {
    haystack: &'h Text,
    /// `None` until the first cut.
    out: Option<Owned>,
    /// Where the last cut ended.
    resume: usize,
}

impl<'h> Rewrite<'h> {
    #[inline]
    fn new(haystack: &'h Text) -> Rewrite<'h> {
        Rewrite { haystack, out: None, resume: 0 }
    }

    /// Copies up to `span` and skips it. The caller appends what takes its place.
    #[inline]
    fn cut(&mut self, span: Span) -> &mut Owned {
        let out = self.out.get_or_insert_with(|| Owned::with_capacity(self.haystack.len()));
        append(out, &self.haystack[self.resume..span.start]);
        self.resume = span.end;
        out
    }

    #[inline]
    fn finish(self) -> Cow<'h, Text> {
        let Some(mut out) = self.out else { return Cow::Borrowed(self.haystack) };
        append(&mut out, &self.haystack[self.resume..]);
        Cow::Owned(out)
    }
}

/// What takes the place of a match in [`Regex::replace`] and its kin.
///
/// Borrowed and owned text implement it as templates, and so do closures from `&Captures` to text.
///
/// ```
/// use nerode::{Captures, Replacer, regex};
///
/// struct Numbering(u32);
///
/// impl Replacer for Numbering {
///     fn replace_append(&mut self, _: &Captures<'_>, out: &mut String) {
///         self.0 += 1;
///         out.push_str(&self.0.to_string());
///     }
/// }
///
/// let mut numbering = Numbering(0);
/// assert_eq!(regex!("#").replace_all("#, #", numbering.by_ref()), "1, 2");
/// assert_eq!(regex!("#").replace_all("and #", numbering.by_ref()), "and 3");
/// ```
pub trait Replacer {
    /// Appends the replacement for one match to `out`.
    fn replace_append(&mut self, caps: &Captures<'_>, out: &mut Owned);

    /// The replacement, if it is the same for every match. The search then skips the groups.
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        None
    }

    /// Lends this replacer to one call, so that it can be used again afterwards.
    fn by_ref(&mut self) -> ReplacerRef<'_, Self> {
        ReplacerRef(self)
    }

    /// The template, if all that `replace_append` does is to expand one. Not a stable API.
    #[doc(hidden)]
    fn __template(&self) -> Option<&Text> {
        None
    }
}

/// Implements [`Replacer`] for types that hold a template, each after its generic parameters.
macro_rules! template_replacers {
    ($([$($generics:tt)*] $type:ty),+) => {$(
        impl<$($generics)*> Replacer for $type {
            fn replace_append(&mut self, caps: &Captures<'_>, out: &mut Owned) {
                caps.expand(&self[..], out);
            }

            #[inline]
            fn no_expansion(&mut self) -> Option<std::borrow::Cow<'_, Text>> {
                let text = &self[..];
                $crate::regex::template::is_plain(text.as_ref()).then(|| text.into())
            }

            #[inline]
            fn __template(&self) -> Option<&Text> {
                Some(&self[..])
            }
        }
    )+};
}

pub(in crate::regex) use template_replacers;

template_replacers!([] &Text, [] Owned, [] &Owned, [] Cow<'_, Text>, [] &Cow<'_, Text>);

impl<F, T> Replacer for F
where
    F: FnMut(&Captures<'_>) -> T,
    T: AsRef<Text>,
{
    fn replace_append(&mut self, caps: &Captures<'_>, out: &mut Owned) {
        append(out, self(caps).as_ref());
    }
}

/// A borrowed [`Replacer`], from [`Replacer::by_ref`].
#[derive(Debug)]
pub struct ReplacerRef<'a, R: ?Sized>(&'a mut R);

impl<R: Replacer + ?Sized> Replacer for ReplacerRef<'_, R> {
    fn replace_append(&mut self, caps: &Captures<'_>, out: &mut Owned) {
        R::replace_append(self.0, caps, out);
    }

    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        R::no_expansion(self.0)
    }

    fn __template(&self) -> Option<&Text> {
        R::__template(self.0)
    }
}

/// A replacement that is taken as it stands: `$` has no meaning in it.
///
/// ```
/// use nerode::{NoExpand, regex};
///
/// assert_eq!(regex!("PRICE").replace("only PRICE", NoExpand("$5")), "only $5");
/// ```
#[derive(Clone, Debug)]
pub struct NoExpand<'s>(pub &'s Text);

impl Replacer for NoExpand<'_> {
    fn replace_append(&mut self, _: &Captures<'_>, out: &mut Owned) {
        append(out, self.0);
    }

    #[inline]
    fn no_expansion(&mut self) -> Option<Cow<'_, Text>> {
        Some(Cow::Borrowed(self.0))
    }
}
