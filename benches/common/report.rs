//! Timings go in; Markdown tables of ratios come out, aligned so that a terminal shows them too.
//!
//! A ratio is the peer's time over nerode's, so above 1 is faster. The usual peer is the `regex`
//! crate.

/// No case counts for more than this in a mean, so that a few huge wins cannot hide the rest.
pub const CAP: f64 = 20.0;

/// The times of one case, in seconds.
pub struct Outcome {
    pub name: String,
    pub peer: f64,
    pub nerode: f64,
}

impl Outcome {
    pub fn ratio(&self) -> f64 {
        self.peer / self.nerode
    }

    pub fn group(&self) -> &str {
        group(&self.name)
    }
}

pub fn group(name: &str) -> &str {
    name.split('/').next().unwrap_or(name)
}

/// The geometric mean, with each ratio held to [`CAP`]. `None` if there are no ratios.
pub fn mean(ratios: impl IntoIterator<Item = f64>) -> Option<f64> {
    let logs: Vec<f64> = ratios.into_iter().map(|ratio| ratio.min(CAP).ln()).collect();
    (!logs.is_empty()).then(|| (logs.iter().sum::<f64>() / logs.len() as f64).exp())
}

/// The least value, the 5th, 25th, 50th, 75th and 95th percentiles, and the greatest.
pub fn percentiles(mut values: Vec<f64>) -> [f64; 7] {
    values.sort_by(f64::total_cmp);
    [0, 5, 25, 50, 75, 95, 100].map(|percent| values[(values.len() - 1) * percent / 100])
}

pub const PERCENTILES: [&str; 7] = ["least", "5%", "25%", "median", "75%", "95%", "most"];

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..1e-6 => format!("{:.0} ns", seconds * 1e9),
        ..1e-3 => format!("{:.1} µs", seconds * 1e6),
        _ => format!("{:.2} ms", seconds * 1e3),
    }
}

pub fn times(ratio: f64) -> String {
    format!("{ratio:.2}×")
}

/// A table with its first column aligned left and the others right.
pub fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let mut rows: Vec<Vec<String>> = rows.into_iter().collect();
    rows.insert(0, header.iter().map(|&title| title.to_owned()).collect());
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..header.len()).map(|i| width(i).unwrap_or(0).max(3)).collect();
    let rule = |(i, &width)| "-".repeat(width - 1) + if i == 0 { "-" } else { ":" };
    rows.insert(1, widths.iter().enumerate().map(rule).collect());
    let cell = |(i, (text, &width)): (usize, (&String, &usize))| match i {
        0 => format!("| {text:<width$} "),
        _ => format!("| {text:>width$} "),
    };
    let line =
        |row: &Vec<String>| row.iter().zip(&widths).enumerate().map(cell).collect::<String>();
    rows.iter().map(|row| line(row) + "|\n").collect()
}

/// Every case, then every group, then the summary.
pub fn markdown(outcomes: &[Outcome]) -> String {
    let row =
        |o: &Outcome| vec![o.name.clone(), duration(o.peer), duration(o.nerode), times(o.ratio())];
    table(&["case", "regex", "nerode", "ratio"], outcomes.iter().map(row))
        + "\n"
        + &summary(outcomes)
}

/// The mean and the worst case of each group, and of the wider selections that hold a case.
pub fn summary(outcomes: &[Outcome]) -> String {
    let row = |title: &str, takes: &dyn Fn(&str) -> bool| {
        let chosen: Vec<_> = outcomes.iter().filter(|o| takes(o.group())).collect();
        let worst = chosen.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()))?;
        let mean = mean(chosen.iter().map(|o| o.ratio()))?;
        let (count, least) = (chosen.len().to_string(), times(worst.ratio()));
        Some(vec![title.to_owned(), count, times(mean), least, worst.name.clone()])
    };
    let groups = outcomes.chunk_by(|a, b| a.group() == b.group()).map(|cases| cases[0].group());
    let wider = [
        row("literal, class and inner", &|group| ["literal", "class", "inner"].contains(&group)),
        row("all search cases", &|group| group != "compile"),
        row("all cases", &|_| true),
    ];
    let rows = groups.map(|title| row(title, &|group| group == title)).chain(wider).flatten();
    table(&["group", "cases", "mean", "worst", "worst case"], rows)
        + &format!("\nMeans are geometric, and no case counts for more than {CAP}×.\n")
}
