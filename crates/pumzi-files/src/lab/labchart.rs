//! LabChart's text export: a header of `Name=` lines, then rows of tab-separated cells, for each block.

use std::borrow::Cow;

use super::{SAMPLE_RATES, Text};
use crate::table::number;
use crate::text::lines;
use crate::{Cause, Column, Error, Table};

/// Reads one block, counted from 1, or else the first. Each is a recording of its own, with its own channels and clock.
pub fn read(text: Cow<str>, block: Option<usize>) -> Result<Text, Error> {
    let damaged = |field| Cause::BadHeader { format: "LabChart", field };
    let (wanted, blocks) = (block.unwrap_or(1), block_starts(&text).count());
    let start = wanted.checked_sub(1).and_then(|index| block_starts(&text).nth(index));
    let start = start.ok_or(Cause::MissingBlock { wanted, found: blocks })?;
    let all = || lines(&text).skip(start).map(|(line, _)| line);
    let header = || all().take_while(|line| is_header(line) || line.trim().is_empty());
    let field = |name: &str| -> Vec<&str> {
        let cells = header().find_map(|line| line.trim_start().strip_prefix(name)).unwrap_or_default();
        cells.trim_end().split('\t').skip(1).map(str::trim).collect()
    };
    let sample_hz = field("Interval=").first().and_then(|text| rate(text)).ok_or(damaged("Interval"))?;
    let (titles, units) = (field("ChannelTitle="), field("UnitName="));
    if titles.is_empty() {
        return Err(damaged("ChannelTitle").into());
    }

    // The time and the date are each exported only if asked for, and have no titles.
    let first_row = all().nth(header().count()).ok_or(Cause::NoRows)?;
    let leading = without_comment(first_row).split('\t').count().saturating_sub(titles.len());
    let unit = |index: usize| units.get(index).copied().filter(|&unit| unit != "*").unwrap_or_default();
    let mut columns: Vec<Column> =
        (leading == 1).then(|| Column::named(0, "Time (s)", "")).into_iter().collect();
    let first = columns.len();
    columns.extend(
        titles.iter().enumerate().map(|(index, title)| Column::named(first + index, title, unit(index))),
    );

    let mut rows = String::with_capacity(text.len());
    let skipped = start + header().count();
    rows.extend(std::iter::repeat_n('\n', skipped));
    for (line, _) in lines(&text).skip(skipped).take_while(|&(line, is_whole)| is_whole && !is_header(line)) {
        rows.push_str(without_comment(line).splitn(leading - first + 1, '\t').last().unwrap_or_default());
        rows.push('\n');
    }
    let note = (blocks > 1).then(|| format!("Only block {wanted} of the file's {blocks} was read."));
    drop(text);
    Ok(Text { table: Table::of_rows(rows, columns)?, sample_hz: Some(sample_hz), note, blocks })
}

fn is_header(line: &str) -> bool {
    line.split('\t').next().is_some_and(|name| name.trim_end().ends_with('='))
}

/// The index of each line that opens a header.
fn block_starts(text: &str) -> impl Iterator<Item = usize> {
    let mut was_header = false;
    let filled = lines(text).enumerate().filter(|(_, (line, _))| !line.trim().is_empty());
    filled.filter_map(move |(index, (line, _))| {
        let follows_header = std::mem::replace(&mut was_header, is_header(line));
        (was_header && !follows_header).then_some(index)
    })
}

fn without_comment(row: &str) -> &str {
    row.split_once("\t#").map_or(row, |(cells, _)| cells).trim_end()
}

/// Samples a second, from an interval such as `0.01 s`.
fn rate(interval: &str) -> Option<f64> {
    let (value, unit) = interval.split_once(' ').unwrap_or((interval, "s"));
    let in_a_second = [("s", 1.0), ("ms", 1e3)].into_iter().find(|&(name, _)| name == unit.trim())?.1;
    Some(in_a_second / number::value(value)?).filter(|hz| SAMPLE_RATES.contains(hz))
}
