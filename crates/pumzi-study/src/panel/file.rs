//! A `.reviews` file, which carries a reviewer's work on a whole folder to other computers.
//!
//! It is the table of a `.marks` file, with further columns that say whose review of what each row belongs to.

use std::collections::BTreeMap;

use pumzi_files::Table;

use super::review::{Review, Reviewer};
use crate::marks::{self, Marks};

const HEADER: [&str; 9] =
    ["file", "labchart_block", "reviewer", "finished", "slowdown", "saved", "mark", "from_s", "to_s"];

/// A review, with the recording that it is of.
#[derive(Clone, Debug, PartialEq)]
pub struct Filed {
    /// The recording's name within the folder.
    pub file: String,
    /// Its block, which is 1 unless the file has several.
    pub block: usize,
    /// The review.
    pub review: Review,
}

/// The file's bytes.
pub fn write(reviews: &[Filed]) -> csv::Result<Vec<u8>> {
    // With this mark, Excel reads it as UTF-8.
    let mut bytes = Vec::from("\u{feff}");
    let mut writer = csv::Writer::from_writer(&mut bytes);
    writer.write_record(HEADER)?;
    for Filed { file, block, review } in reviews {
        let about = [
            // No name is then taken for a formula or a comment.
            format!("./{file}"),
            block.to_string(),
            review.reviewer.to_string(),
            if review.is_finished { "yes" } else { "no" }.to_owned(),
            review.slowdown.map(|slowdown| slowdown.to_string()).unwrap_or_default(),
            review.saved_s.to_string(),
        ];
        review.marks.rows().iter().try_for_each(|row| writer.write_record(about.iter().chain(row)))?;
    }
    writer.flush()?;
    drop(writer);
    Ok(bytes)
}

/// Each review in the file. Their recordings' names are as it writes them.
pub fn read(bytes: &[u8]) -> Result<Vec<Filed>, marks::Error> {
    let table = Table::parse_list(bytes, "mark")?;
    let [file, block, reviewer, finished, slowdown, saved, ..] = HEADER.map(|name| table.require(&[name]));
    let (reviewer, finished, slowdown) = (reviewer?, finished?, slowdown?);
    let [files, names, answers] = [file?, reviewer, finished].map(|column| table.texts(column));
    let (blocks, slowdowns, times) =
        (table.numbers(block?)?, table.numbers(slowdown)?, table.numbers(saved?)?);
    let mut groups: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for row in 0..table.row_count() {
        let (block, saved_s) = (blocks[row].unwrap_or(1.0) as usize, times[row].unwrap_or(0.0) as u64);
        groups.entry((&files[row], block, &names[row], saved_s)).or_default().push(row);
    }
    let columns = marks::Columns::of(&table)?;
    let filed = |((file, block, name, saved_s), rows): ((&String, usize, &String, u64), Vec<usize>)| {
        let row = rows[0];
        if slowdowns[row].is_some_and(|slowdown| !(0.001..1000.0).contains(&slowdown)) {
            return Err(table
                .bad_value(row, slowdown, "cannot be how many times slower a video plays")
                .into());
        }
        let review = Review {
            reviewer: Reviewer::new(name).ok_or_else(|| table.bad_value(row, reviewer, "is not a name"))?,
            is_finished: match answers[row].to_lowercase().as_str() {
                "yes" => true,
                "no" => false,
                _ => return Err(table.bad_value(row, finished, "is neither yes nor no").into()),
            },
            marks: Marks::of_rows(&columns, rows)?,
            slowdown: slowdowns[row],
            saved_s,
        };
        Ok(Filed { file: file.clone(), block, review })
    };
    groups.into_iter().map(filed).collect()
}
