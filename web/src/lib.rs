//! The engine of the playground: a question in JSON in, its answer in JSON out.
//!
//! `site/protocol.d.ts` has the same shapes for the page's scripts.

mod boundary;
mod compare;
mod learn;
mod operand;
mod reply;
mod try_out;

use serde::{Deserialize, Serialize};

use reply::Problem;

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Question {
    Compare(compare::Compare),
    Find(try_out::Find),
    Examples(try_out::Examples),
    Translate(try_out::Translate),
    Explain(learn::Explain),
    Sniff(learn::Sniff),
}

fn answer(question: &[u8]) -> Vec<u8> {
    match serde_json::from_slice(question) {
        Ok(Question::Compare(question)) => json(question.answer()),
        Ok(Question::Find(question)) => json(question.answer()),
        Ok(Question::Examples(question)) => json(question.answer()),
        Ok(Question::Translate(question)) => json(question.answer()),
        Ok(Question::Explain(question)) => json(question.answer()),
        Ok(Question::Sniff(question)) => json(Ok(question.answer())),
        Err(error) => json::<()>(Err(Problem::new(format_args!("bad question: {error}")))),
    }
}

fn json<T: Serialize>(reply: Result<T, Problem>) -> Vec<u8> {
    serde_json::to_vec(&reply).expect("a reply has only lists, structs, numbers and strings")
}
