//! Parsed patterns in, one pattern out that finds in many lines what they find in each alone.
//!
//! The body of a look-around is rewritten like the rest, so it too sees just its own line.

use std::mem;

use super::simplify::{drop_groups, flatten, for_selecting, sequence};
use super::{Edges, Options, Purpose, Reach, Terminator, read};
use crate::syntax::{
    Dialect, Expr, Facts, Look, MAX_CHAR, Neighbour, Range, SetId, Sets, Side, Syntax, Unit, ranges,
};

pub(super) fn rewrite(mut syntax: Syntax, options: &Options, purpose: Purpose) -> (Syntax, Reach) {
    let joined = Expr::alt(flatten(mem::take(&mut syntax.patterns)));
    let enclosed = enclose(joined, &mut syntax, options);
    let mut expr = between_characters(enclosed, &mut syntax.sets, options);
    let reach = reach(&expr, &syntax.sets, options);
    if purpose != Purpose::Groups && syntax.groups.count() > 1 {
        drop_groups(&mut expr);
        syntax.groups = Default::default();
    }
    if reach != Reach::Everything {
        if purpose == Purpose::Lines {
            for_selecting(&mut expr);
        }
        let terminator = options.terminator.bytes().iter().map(|&byte| Range::new(byte, byte));
        let mut confiner = Confiner {
            allowed: ranges::complement(&ranges::union(terminator)),
            moves_edges: reach == Reach::ManyLines && options.terminator == Terminator::Lf,
            renamed: vec![None; syntax.sets.ids().len()],
            old: &syntax.sets,
            new: Sets::default(),
        };
        confiner.confine(&mut expr);
        syntax.sets = confiner.new;
    }
    syntax.patterns = vec![expr];
    (syntax, reach)
}

/// `expr` between the assertions of `-w` or `-x`.
fn enclose(expr: Expr, syntax: &mut Syntax, options: &Options) -> Expr {
    let [before, after] = match (options.edges, options.terminator) {
        (Edges::Anywhere, _) => return expr,
        (Edges::Word, _) => word_edges(syntax, options),
        (Edges::Line, Terminator::Crlf) => [Look::CrlfStart, Look::CrlfEnd].map(Expr::Look),
        (Edges::Line, _) => [Look::LineStart, Look::LineEnd].map(Expr::Look),
    };
    sequence([before, expr, after])
}

/// The assertions that no word character comes before, and none after. Each dialect has its own
/// idea of which those are.
fn word_edges(syntax: &mut Syntax, options: &Options) -> [Expr; 2] {
    let flags = read::flags(&Options { fixed_strings: false, ..*options });
    if flags.dialect != Dialect::Rust
        && let Ok(word) = syntax.read(r"\w", &flags)
    {
        return [Side::Behind, Side::Ahead].map(|side| word.clone().assert(side, true));
    }
    let word = if options.ascii { Neighbour::ASCII_WORD } else { Neighbour::WORD };
    [Look::NoWordBefore(word), Look::NoWordAfter(word)].map(Expr::Look)
}

/// Keeps `expr` from matching between two bytes of a character. No set matches on either side
/// there, so `(?<!\w)(?!\w)` would select every line with an `é`.
///
/// What the `regex` crate reads keeps its answers, and so does a pattern about bytes.
pub(super) fn between_characters(expr: Expr, sets: &mut Sets, options: &Options) -> Expr {
    let is_foreign = || {
        options.syntax.dialect != Dialect::Rust || expr.has(&|part| matches!(part, Expr::Assert(_)))
    };
    let is_about_bytes = || options.ascii || sets.ids().any(|set| sets.unit(set) == Unit::Byte);
    let is_at_risk = expr.matches_inside_character() && !Facts::of(&expr, sets).matches_anywhere;
    if !is_at_risk || !is_foreign() || is_about_bytes() {
        return expr;
    }
    let any = Expr::Set(sets.add(Unit::Char, &[Range::new(0u32, MAX_CHAR)]));
    let [ahead, behind] = [Side::Ahead, Side::Behind].map(|side| any.clone().assert(side, false));
    sequence([Expr::alt(vec![ahead, behind, Expr::Look(Look::End)]), expr])
}

fn reach(expr: &Expr, sets: &Sets, options: &Options) -> Reach {
    let terminator = options.terminator;
    let (mut anchored, mut stubborn) = (false, false);
    expr.visit(&mut |expr| match *expr {
        Expr::Look(look) if look.observes().has(Neighbour::EDGE) => {
            anchored = true;
            stubborn |= match terminator {
                Terminator::Lf => look.observes().has(Neighbour::CR),
                Terminator::Crlf => !matches!(look, Look::CrlfStart | Look::CrlfEnd),
                // `^` must hold after a NUL and after a `\n` too, which no one assertion says.
                Terminator::Nul => true,
            };
        }
        _ => {}
    });
    let byte = Range::new(terminator.byte(), terminator.byte());
    let reads_terminator = || sets.ids().any(|set| ranges::covers(sets.ranges(set), byte));
    // For ripgrep an anchor or PCRE is enough, and it shows: `-Uc` then counts matches, not lines.
    let as_ripgrep =
        (anchored && terminator != Terminator::Nul) || options.syntax.dialect == Dialect::Pcre;
    if options.multi_line && (as_ripgrep || reads_terminator()) {
        Reach::Everything
    } else if stubborn {
        Reach::OneLine
    } else {
        Reach::ManyLines
    }
}

/// Moves an expression to new sets that lack the terminator. Those that it no longer uses stay
/// behind, so that they do not split the alphabet.
struct Confiner<'a> {
    allowed: Vec<Range>,
    /// Whether what holds at an edge of the text must hold at a `\n`.
    moves_edges: bool,
    renamed: Vec<Option<SetId>>,
    old: &'a Sets,
    new: Sets,
}

impl Confiner<'_> {
    fn confine(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Set(set) => self.rename(set),
            Expr::Graph(graph) => {
                let moves = graph.states.iter_mut().flat_map(|state| &mut state.moves);
                moves.for_each(|(set, _)| self.rename(set));
            }
            Expr::Look(look) if self.moves_edges => *expr = at_line_edges(*look),
            _ => expr.children_mut().iter_mut().for_each(|child| self.confine(child)),
        }
    }

    fn rename(&mut self, set: &mut SetId) {
        *set = *self.renamed[set.index()].get_or_insert_with(|| {
            let members = ranges::intersection(self.old.ranges(*set), &self.allowed);
            self.new.add(self.old.unit(*set), &members)
        });
    }
}

/// What holds in many lines just where `look` holds in one line alone.
fn at_line_edges(look: Look) -> Expr {
    let guard = |asked: Neighbour, answer: Neighbour, edge, look: fn(_, _) -> Look| {
        if answer.has(Neighbour::TERMINATOR) {
            Expr::alt(Vec::new())
        } else if answer.has(Neighbour::EDGE) {
            Expr::Look(edge)
        } else {
            Expr::Look(look(asked | Neighbour::TERMINATOR, answer))
        }
    };
    match look {
        _ if !look.observes().has(Neighbour::EDGE) => Expr::Look(look),
        Look::Start => Expr::Look(Look::LineStart),
        Look::End => Expr::Look(Look::LineEnd),
        Look::Before(asked, answer) => guard(asked, answer, Look::LineStart, Look::Before),
        Look::After(asked, answer) => guard(asked, answer, Look::LineEnd, Look::After),
        _ => Expr::Look(look),
    }
}
