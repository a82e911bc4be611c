//! An answer goes in, and what its reader should also know comes out: that it is true for a poor
//! reason, or that a stricter question has another.

use nerode::internals::language::{Pattern, quote};
use nerode::language::{Budget, Scope};

use super::answer::{Answer, Found};
use super::difference;
use super::task::{Expectation, Question, SIDES};

/// The part of the budget for each question that nobody asked to wait for.
const SHARE: f64 = 0.02;

/// A warning for each pattern that matches nothing, and for a group that has changed its name.
pub fn warnings(answer: &Answer) -> Vec<String> {
    let Some(patterns) = answer.patterns else { return Vec::new() };
    let empty = |side: usize| {
        let how = emptiness(answer, &patterns[side], side)?;
        Some(format!("the {} pattern {how}", SIDES[side]))
    };
    [empty(0), empty(1), renamed_group(answer, patterns)].into_iter().flatten().collect()
}

/// How `pattern`, which is that of `side`, is proved to match nothing, if it is.
fn emptiness(answer: &Answer, pattern: &Pattern, side: usize) -> Option<&'static str> {
    let is_empty =
        |scope| pattern.is_empty(scope, answer.task.alphabet(), share(answer)) == Ok(true);
    let is_proved = match &answer.found {
        Found::Languages(evidence) if evidence.relation().is_some() => {
            let witnesses = evidence.witnesses();
            witnesses[side].or(witnesses[2]).is_none()
        }
        _ => is_empty(answer.task.scope()),
    };
    is_proved.then(|| match answer.task.scope() == Scope::Search || is_empty(Scope::Search) {
        true => "matches nothing",
        false => "matches nothing as a whole string; --as search lets it see the text around it",
    })
}

/// Groups are compared by number, but a caller may ask for them by name.
fn renamed_group(answer: &Answer, [left, right]: &[Pattern; 2]) -> Option<String> {
    if answer.task.question != Question::Groups || !answer.satisfies(Expectation::Equal)? {
        return None;
    }
    let names = left.group_names().zip(right.group_names());
    let (group, names) = names.enumerate().find(|(_, (left, right))| left != right)?;
    let [left, right] = <[_; 2]>::from(names)
        .map(|name| name.map_or("no name".to_owned(), |n| format!("the name `{n}`")));
    Some(format!("group {group} has {left} on the left, and {right} on the right"))
}

/// What to say of patterns with the same whole strings that a search is found to tell apart.
pub fn note(answer: &Answer) -> Option<String> {
    if answer.task.question != Question::Whole || !answer.satisfies(Expectation::Equal)? {
        return None;
    }
    let (patterns @ [left, right], alphabet) = (answer.patterns?, answer.task.alphabet());
    let (what, text, [left, right]) = match left.compare_spans(right, alphabet, share(answer)) {
        Ok(Some(text)) => {
            ("searches differ (--as spans)", quote(&text), difference::of_spans(patterns, &text)?)
        }
        _ => {
            let text = left.compare_groups(right, alphabet, share(answer)).ok()??;
            ("groups differ (--as groups)", quote(&text), difference::of_groups(patterns, &text)?)
        }
    };
    Some(format!("note: {what}: in {text} the left finds {left}, the right {right}"))
}

fn share(answer: &Answer) -> Budget {
    answer.task.budget().scaled(SHARE)
}
