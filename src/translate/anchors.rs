//! A tree in, the same tree out, with only the anchors that the target has a name for.
//!
//! Any other is written with look-around. What stands beside an anchor often settles half of it:
//! before a letter, `\b` is just `(?<!\w)`.

use super::target::Target;
use super::tree::{self, alt, anchor, around, complement, concat, one_of, set_of};
use crate::syntax::ast::{Anchor, Edge, Greed, Kind, Node, Role};
use crate::syntax::{Dialect, Look, Neighbour, Range, SetId, Sets, Side, ranges};

/// `anchor` in the one form that all anchors of its meaning get.
pub fn canonical(anchor: Anchor, sets: &mut Sets) -> Anchor {
    let mut same = |set: SetId| {
        let members = sets.ranges(set).to_vec();
        set_of(&members, sets)
    };
    let look = match anchor {
        Anchor::Look(look) => look,
        Anchor::StartOrAfter(set) => return Anchor::StartOrAfter(same(set)),
        Anchor::EndOrBefore(set) => return Anchor::EndOrBefore(same(set)),
        Anchor::Word(edge, set) => return Anchor::Word(edge, same(set)),
        Anchor::EndOrLastNewline | Anchor::StartOrInnerLine => return anchor,
    };
    let word = |kind| match kind {
        Neighbour::WORD => Sets::word().to_vec(),
        _ => ranges::of_class("[0-9A-Za-z_]"),
    };
    let mut set = |members: Vec<Range>| set_of(&members, sets);
    match look {
        Look::Start => Anchor::StartOrAfter(set(Vec::new())),
        Look::End => Anchor::EndOrBefore(set(Vec::new())),
        Look::LineStart => Anchor::StartOrAfter(set(ranges::of_chars("\n"))),
        Look::LineEnd => Anchor::EndOrBefore(set(ranges::of_chars("\n"))),
        Look::Boundary(kind) => Anchor::Word(Edge::Either, set(word(kind))),
        Look::NotBoundary(kind) => Anchor::Word(Edge::Neither, set(word(kind))),
        Look::WordStart(kind) => Anchor::Word(Edge::Start, set(word(kind))),
        Look::WordEnd(kind) => Anchor::Word(Edge::End, set(word(kind))),
        Look::NoWordBefore(kind) => Anchor::StartOrAfter(set(ranges::complement(&word(kind)))),
        Look::NoWordAfter(kind) => Anchor::EndOrBefore(set(ranges::complement(&word(kind)))),
        Look::CrlfStart | Look::CrlfEnd | Look::Before(..) | Look::After(..) => anchor,
    }
}

/// `root` with each anchor in its [`canonical`] form.
pub fn with_canonical_anchors(root: Node, sets: &mut Sets) -> Node {
    tree::map(root, &mut |node| match node.kind {
        Kind::Anchor(own) => Node { kind: Kind::Anchor(canonical(own, sets)), ..node },
        _ => node,
    })
}

/// The anchors of a target, each with its text.
#[derive(Default)]
pub struct Names(Vec<(Anchor, String)>);

impl Names {
    pub fn new(target: Target, sets: &mut Sets) -> Self {
        let (plain, flags): (&str, &[&str]) = match target.dialect {
            Dialect::Rust => {
                (r"^ $ \A \z \b \B \< \> \b{start-half} \b{end-half}", &["m", "mR", "u", "-u"])
            }
            Dialect::Python => (r"^ $ \A \Z \b \B", &["m", "-m", "a", "u"]),
            Dialect::Pcre => (r"^ $ \A \z \Z \b \B", &["m"]),
            Dialect::JavaScript => (r"^ $ \b \B", &[]),
            Dialect::PosixBasic | Dialect::PosixExtended => (r"^ $ \b \B \< \>", &[]),
        };
        let flagged = flags
            .iter()
            .flat_map(|flags| plain.split(' ').map(move |text| format!("(?{flags}:{text})")));
        let read = |text: String| match target.tree(&text, sets)?.kind {
            Kind::Anchor(anchor) => Some((canonical(anchor, sets), text)),
            _ => None,
        };
        Self(plain.split(' ').map(String::from).chain(flagged).filter_map(read).collect())
    }

    /// Only those that have a mirror image, which an anchor that knows `\r\n` or `\n` as a last
    /// character has not.
    pub fn symmetrical(mut self) -> Self {
        use Anchor::{EndOrBefore, StartOrAfter, Word};
        self.0.retain(|known| matches!(known.0, StartOrAfter(_) | EndOrBefore(_) | Word(..)));
        self
    }

    pub fn text(&self, anchor: Anchor) -> Option<&str> {
        self.0.iter().find(|known| known.0 == anchor).map(|known| &*known.1)
    }
}

/// The characters that can stand on one side of a position, if one is sure to stand there.
type Beside = Option<Vec<Range>>;

/// Rewrites the anchors of a tree.
pub struct Fitter<'a> {
    pub target: Target,
    pub names: &'a Names,
    pub sets: &'a mut Sets,
}

impl Fitter<'_> {
    /// `root`, whose anchors must be canonical, with only those that have names.
    pub fn fit(&mut self, mut root: Node) -> Node {
        self.inside(&mut root, &None, &None);
        root
    }

    fn inside(&mut self, node: &mut Node, before: &Beside, after: &Beside) {
        if let Some(own) = self.as_named_anchor(node) {
            *node = anchor(own);
        }
        if !self.has_work(node) {
            return;
        }
        match &mut node.kind {
            &mut Kind::Anchor(own) => *node = self.rewrite(own, before, after),
            Kind::Concat(items) => {
                for index in 0..items.len() {
                    if self.has_work(&items[index]) {
                        let before = self.outer(items[..index].iter().rev(), Side::Behind, before);
                        let after = self.outer(items[index + 1..].iter(), Side::Ahead, after);
                        self.inside(&mut items[index], &before, &after);
                    }
                }
            }
            Kind::Repeat(repeat) if repeat.max != Some(1) => {
                let [before, after] = [(Side::Behind, before), (Side::Ahead, after)]
                    .map(|(side, outer)| join(self.edge(&repeat.inner, side, outer), outer));
                self.inside(&mut repeat.inner, &before, &after);
            }
            Kind::Group(group) if matches!(group.role, Role::Around { .. } | Role::Atomic) => {
                self.inside(&mut group.inner, &None, &None);
            }
            _ => tree::children_mut(node).iter_mut().for_each(|n| self.inside(n, before, after)),
        }
    }

    fn has_work(&self, node: &Node) -> bool {
        tree::has(node, &|kind| match *kind {
            Kind::Anchor(own) => self.names.text(own).is_none(),
            _ => {
                !self.target.has_look_around()
                    && matches!(tree::role(kind), Some(Role::Around { .. }))
            }
        })
    }

    /// The anchor that says what `node` does, in a target that has no look-around.
    fn as_named_anchor(&mut self, node: &Node) -> Option<Anchor> {
        let (set, side, negated) = tree::peek(node).filter(|_| !self.target.has_look_around())?;
        let others = complement(set, self.sets);
        let own = if side == Side::Ahead { Anchor::EndOrBefore } else { Anchor::StartOrAfter };
        Some(own(others)).filter(|&own| negated && self.names.text(own).is_some())
    }

    /// What `nodes`, taken towards `side`, read first. `beyond` is what lies past them.
    fn outer<'n>(
        &self,
        nodes: impl Iterator<Item = &'n Node>,
        side: Side,
        beyond: &Beside,
    ) -> Beside {
        let mut found = Some(Vec::new());
        for node in nodes {
            found = join(self.edge(node, side, &Some(Vec::new())), &found);
            if tree::lengths(node).0 > 0 || found.is_none() {
                return found;
            }
        }
        join(found, beyond)
    }

    fn edge(&self, node: &Node, side: Side, beyond: &Beside) -> Beside {
        match &node.kind {
            &Kind::Set { set, .. } => Some(self.sets.ranges(set).to_vec()),
            Kind::Reference(_) => None,
            Kind::Concat(items) if side == Side::Ahead => self.outer(items.iter(), side, beyond),
            Kind::Concat(items) => self.outer(items.iter().rev(), side, beyond),
            _ if tree::lengths(node).1 == 0 => beyond.clone(),
            kind => {
                let is_optional = matches!(kind, Kind::Repeat(repeat) if repeat.min == 0);
                let first = if is_optional { beyond.clone() } else { Some(Vec::new()) };
                node.children().iter().fold(first, |all, n| join(self.edge(n, side, beyond), &all))
            }
        }
    }

    /// What says the same as `own`, which has no name, between `before` and `after`.
    fn rewrite(&mut self, own: Anchor, before: &Beside, after: &Beside) -> Node {
        use Side::{Ahead, Behind};
        let [none, newline, cr, line_break] =
            ["", "\n", "\r", "\r\n"].map(|chars| set_of(&ranges::of_chars(chars), self.sets));
        let not_in_crlf = around(concat([peek(cr, Behind, true), one_of(newline)]), Ahead, true);
        let (start, end) = (anchor(Anchor::StartOrAfter(none)), anchor(Anchor::EndOrBefore(none)));
        let mut rewritten = match own {
            Anchor::StartOrAfter(set) => return peek(complement(set, self.sets), Behind, false),
            Anchor::EndOrBefore(set) => return peek(complement(set, self.sets), Ahead, false),
            Anchor::Word(Edge::NeitherInText, word) if before.is_some() || after.is_some() => {
                anchor(Anchor::Word(Edge::Neither, word))
            }
            Anchor::Word(edge, word) => return self.word(edge, word, before, after),
            Anchor::StartOrInnerLine if after.is_some() => anchor(Anchor::StartOrAfter(newline)),
            Anchor::StartOrInnerLine => {
                let any = complement(none, self.sets);
                alt(vec![start, concat([peek(newline, Behind, true), peek(any, Ahead, true)])])
            }
            Anchor::EndOrLastNewline => {
                let newline = tree::repeat(one_of(newline), 0, Some(1), Greed::Greedy);
                around(concat([newline, end]), Ahead, false)
            }
            Anchor::Look(Look::CrlfStart) => {
                concat([anchor(Anchor::StartOrAfter(line_break)), not_in_crlf])
            }
            Anchor::Look(_) => concat([anchor(Anchor::EndOrBefore(line_break)), not_in_crlf]),
        };
        self.inside(&mut rewritten, before, after);
        rewritten
    }

    fn word(&mut self, edge: Edge, word: SetId, before: &Beside, after: &Beside) -> Node {
        // Whether the characters before and after belong to words.
        let cases: &[[bool; 2]] = match edge {
            Edge::Either => &[[true, false], [false, true]],
            Edge::Neither | Edge::NeitherInText => &[[true, true], [false, false]],
            Edge::Start => &[[false, true]],
            Edge::End => &[[true, false]],
        };
        let known = [before, after].map(|beside| {
            let beside = beside.as_deref()?;
            let inside = ranges::intersection(beside, self.sets.ranges(word));
            (inside.is_empty() || inside == ranges::union(beside.iter().copied()))
                .then_some(!inside.is_empty())
        });
        let possible = |case: &&[bool; 2]| (0..2).all(|n| known[n].is_none_or(|is| is == case[n]));
        let tests = |case: &[bool; 2]| {
            let open = [Side::Behind, Side::Ahead].into_iter().enumerate();
            concat(
                open.filter(|&(n, _)| known[n].is_none())
                    .map(|(n, side)| peek(word, side, case[n])),
            )
        };
        let rewritten = alt(cases.iter().filter(possible).map(tests).collect());
        if edge != Edge::NeitherInText {
            return rewritten;
        }
        let any = set_of(&[ranges::ALL], self.sets);
        let is_empty = concat([peek(any, Side::Behind, false), peek(any, Side::Ahead, false)]);
        let neither = Anchor::Word(Edge::Neither, word);
        let rewritten =
            if self.names.text(neither).is_some() { anchor(neither) } else { rewritten };
        concat([rewritten, around(is_empty, Side::Ahead, true)])
    }
}

/// The assertion that a character of `set` stands on `side`, or that none does.
fn peek(set: SetId, side: Side, stands: bool) -> Node {
    around(one_of(set), side, !stands)
}

fn join(left: Beside, right: &Beside) -> Beside {
    Some(ranges::union(left?.into_iter().chain(right.as_ref()?.iter().copied())))
}
