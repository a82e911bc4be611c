//! The shapes with which the matches of a sequence of expressions start.

use super::SPAN;
use super::palette::{Colour, Palette, Spelling};
use crate::alphabet::ByteSet;
use crate::filter::encoding::{self, Side};
use crate::syntax::{Expr, Look, Repeat, SetId, Syntax};

/// The byte before a position, and then those from it on. A byte outside the text counts as 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    colours: [Colour; SPAN],
    len: u8,
    /// The shape has all of the match so far, so what follows can be added.
    is_open: bool,
    /// An assertion at its end, which may tell something of the byte on either side.
    look: Option<Look>,
}

impl Shape {
    const EMPTY: Self = Self { colours: [Colour::ANY; SPAN], len: 1, is_open: true, look: None };

    pub(super) fn colours(&self) -> &[Colour] {
        &self.colours[..self.len.into()]
    }
}

/// How much may be spelled out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    /// The longest shape, with the byte before it. At most [`SPAN`].
    pub(super) length: usize,
    pub(super) shapes: usize,
    /// The shapes that may be handled in all. After that, shapes end where they are.
    pub(super) work: usize,
    /// Whether a letter whose cases differ in width, as `k` and the Kelvin sign do, makes a shape
    /// for each width. If not, it ends the shape.
    pub(super) forks: bool,
}

/// Spells expressions out as shapes.
pub(super) struct Speller<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) palette: Palette<'a>,
    /// By set.
    spellings: Vec<Spelling>,
    pub(super) bounds: Bounds,
    /// The shapes handled so far.
    pub(super) work: usize,
}

impl<'a> Speller<'a> {
    pub(super) fn new(syntax: &'a Syntax, mut palette: Palette<'a>, bounds: Bounds) -> Self {
        let spellings = syntax.sets.ids().map(|set| palette.spelling(&syntax.sets, set)).collect();
        Self { syntax, palette, spellings, bounds, work: 0 }
    }

    /// The shapes of `items`, unless they can match without a byte.
    pub(super) fn starts(&mut self, items: &[Expr]) -> Option<Vec<Shape>> {
        let mut shapes = vec![Shape::EMPTY];
        self.sequence(&mut shapes, items, self.bounds.shapes);
        for shape in &mut shapes {
            if shape.len == 1 {
                return None;
            }
            if let Some(look) = shape.look.filter(|_| shape.is_open) {
                let after = self.beside(look, shape.colours[usize::from(shape.len) - 1], false);
                self.push(shape, &[after]);
            }
        }
        Some(shapes)
    }

    /// All the bytes of the members of `set`.
    pub(super) fn bytes_of(&self, set: SetId) -> ByteSet {
        let colours = self.spellings[set.index()].forms.iter().flatten();
        colours.fold(ByteSet::EMPTY, |all, &colour| all | self.palette.set(colour))
    }

    /// Adds `items` to the open ones of `shapes`, which may become as many as `room`.
    fn sequence(&mut self, shapes: &mut Vec<Shape>, items: &[Expr], room: usize) {
        for item in items {
            self.work += shapes.len();
            if self.work > self.bounds.work || !shapes.iter().any(|shape| shape.is_open) {
                return close(shapes);
            }
            match item {
                Expr::Empty => {}
                Expr::Look(look) => shapes.iter_mut().for_each(|shape| shape.look = Some(*look)),
                Expr::Set(set) => self.set(shapes, *set, room),
                Expr::Group(group) => self.sequence(shapes, group.inner.items(), room),
                Expr::Concat(items) => self.sequence(shapes, items, room),
                Expr::Repeat(repeat) => self.repeat(shapes, repeat, room),
                Expr::Alt(branches) => self.choice(shapes, branches, room),
                Expr::Graph(_) => close(shapes),
            }
        }
    }

    fn set(&mut self, shapes: &mut Vec<Shape>, set: SetId, room: usize) {
        let leads = self.spellings[set.index()].leads;
        for index in 0..shapes.len() {
            let mut shape = shapes[index];
            if !shape.is_open {
                continue;
            }
            if let Some(look) = shape.look.take().filter(|_| shape.len == 1) {
                shape.colours[0] = self.beside(look, leads, true);
            }
            let Spelling { forms, is_letter, .. } = &self.spellings[set.index()];
            let may_fork = self.bounds.forks && *is_letter && shapes.len() + forms.len() <= room;
            match &forms[..] {
                [first, others @ ..] if others.is_empty() || may_fork => {
                    for form in others {
                        let mut fork = shape;
                        self.push(&mut fork, form);
                        shapes.push(fork);
                    }
                    self.push(&mut shape, first);
                }
                _ => {
                    self.push(&mut shape, &[leads]);
                    shape.is_open = false;
                }
            }
            shapes[index] = shape;
        }
    }

    fn repeat(&mut self, shapes: &mut Vec<Shape>, repeat: &Repeat, room: usize) {
        let Repeat { ref inner, min, max, .. } = *repeat;
        let turns = (min as usize).min(self.bounds.length);
        (0..turns).for_each(|_| self.sequence(shapes, inner.items(), room));
        if max == Some(turns as u32) {
            return;
        }
        let mut taken: Vec<Shape> = shapes.iter().copied().filter(|shape| shape.is_open).collect();
        if min > 0 || shapes.len() + taken.len() > room {
            return close(shapes);
        }
        self.sequence(&mut taken, inner.items(), room - shapes.len());
        if max != Some(1) {
            close(&mut taken);
        }
        shapes.append(&mut taken);
    }

    fn choice(&mut self, shapes: &mut Vec<Shape>, branches: &[Expr], room: usize) {
        let open: Vec<Shape> = shapes.iter().copied().filter(|shape| shape.is_open).collect();
        let needed = open.len().saturating_mul(branches.len());
        let Some(mut spare) = room.checked_sub(needed.saturating_add(shapes.len() - open.len()))
        else {
            if !branches.iter().any(Expr::can_be_empty) {
                let firsts =
                    self.palette.colour(encoding::first_bytes(&self.syntax.sets, branches));
                shapes.iter_mut().for_each(|shape| self.push(shape, &[firsts]));
            }
            return close(shapes);
        };
        shapes.retain(|shape| !shape.is_open);
        for branch in branches {
            let mut taken = open.clone();
            self.sequence(&mut taken, branch.items(), open.len() + spare);
            spare = (spare + open.len()).saturating_sub(taken.len());
            shapes.append(&mut taken);
        }
    }

    fn push(&self, shape: &mut Shape, colours: &[Colour]) {
        for &colour in colours {
            if shape.is_open {
                shape.colours[usize::from(shape.len)] = colour;
                shape.len += 1;
                shape.is_open = usize::from(shape.len) < self.bounds.length;
            }
        }
    }

    /// The bytes that `look` allows before a byte of `known`, or else after one.
    fn beside(&mut self, look: Look, known: Colour, before: bool) -> Colour {
        let mut allowed = ByteSet::EMPTY;
        for pair in encoding::sides(look, self.syntax) {
            let (Side { bytes, edge }, other) = if before { pair } else { (pair.1, pair.0) };
            if !(other.bytes & self.palette.set(known)).is_empty() {
                allowed |= bytes | edge.then_some(0).into_iter().collect();
            }
        }
        self.palette.colour(allowed)
    }
}

fn close(shapes: &mut [Shape]) {
    shapes.iter_mut().for_each(|shape| shape.is_open = false);
}
