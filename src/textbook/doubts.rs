//! An expression in textbook notation in, whatever in it is valid but likely meant otherwise out.

/// In `expression`, `a U b` and `eps` are three letters each.
pub fn expression_doubts(expression: &str) -> impl Iterator<Item = String> {
    let mut capitals = expression.chars().filter(char::is_ascii_uppercase);
    let union = (expression.contains('U') && capitals.all(|c| c == 'U'))
        .then(|| "`U` is read as a letter; union is `+`, `|` or `∪`".to_owned());
    let mut words = expression.split(|c: char| !c.is_ascii_alphabetic() && c != '\\');
    let empty = (words.find(|word| ["eps", "epsilon", "lambda"].contains(word))).map(|word| {
        format!(r"`{word}` is read as letters; the empty word is `λ`, `ε` or `\lambda`")
    });
    union.into_iter().chain(empty)
}
