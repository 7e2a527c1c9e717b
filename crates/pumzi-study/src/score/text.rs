//! The figures as a table for a terminal.

use super::figures::HEADLINES;
use super::results::Scores;

impl Scores {
    /// A line for each group, and the limits of agreement.
    pub fn text(&self) -> String {
        let short = |name: &str| {
            name.chars().filter(|character| !character.is_control()).take(32).collect::<String>()
        };
        let width = self.rows().map(|(name, _)| short(name).chars().count()).max().unwrap_or(0);
        let line = |name: &str, cells: [String; HEADLINES.len()]| {
            let padded = cells
                .iter()
                .zip(&HEADLINES)
                .map(|(cell, column)| format!("  {cell:>0$}", column.title.chars().count().max(6)));
            format!("{:width$}{}", short(name), padded.collect::<String>())
        };
        let mut lines = vec![line("", HEADLINES.each_ref().map(|column| column.title.to_owned()))];
        lines.extend(
            self.rows()
                .map(|(name, figures)| line(name, HEADLINES.each_ref().map(|column| column.cell(figures)))),
        );
        lines.extend(self.all.limits().map(|limits| format!("\n{limits}")));
        lines.join("\n")
    }
}
