//! What a serial monitor or a terminal saves: a board's readings among greetings, messages and cut lines.
//!
//! Lines that are not readings are left out, as they are when the sensor is live. Each leaves an empty line in the
//! table, so that a message gives the file's own line.

use std::borrow::Cow;

use crate::board::{Line, RARE, Said};
use crate::lab::Text;
use crate::table::{is_value, number};
use crate::text::lines;
use crate::{Cause, Column, Error, Table};

/// How many lines are looked at to learn a log's form: well past any board's greeting.
const SAMPLE_LINES: usize = 400;

/// Whether a terminal's banner or stamps, or a board's named readings, show this to be a log.
pub fn is_log(text: &str) -> bool {
    let head = head(text);
    let marked =
        head.iter().filter(|line| line.stamp.is_some() || matches!(line.said, Said::Named(_))).count();
    let rows = head.iter().filter(|line| line.stamp.is_none() && shape(line).is_some()).count();
    marked > rows.max(1) || head.iter().any(|line| matches!(line.said, Said::Banner))
}

pub fn read(text: Cow<str>) -> Result<Text, Error> {
    let head = head(&text);
    let has_stamps = 2 * head.iter().filter(|line| line.stamp.is_some()).count() > head.len();
    let form = Form::of(&head)?;
    let mut columns: Vec<Column> = has_stamps.then(|| Column::named(0, "clock", "")).into_iter().collect();
    let first = columns.len();
    columns
        .extend(form.titles().zip(first..).map(|((title, unit), index)| Column::named(index, title, unit)));

    let mut rows =
        Rows { text: String::with_capacity(text.len()), cells: vec![""; columns.len()], owed_lines: 0 };
    let (mut left_out, mut may_be_cut) = (0, true);
    for (text, is_whole) in lines(&text) {
        let line = Line::parse(text);
        let readings = form.readings(&line).filter(|_| is_whole && !may_be_cut);
        match readings {
            Some(readings) => rows.add(line.stamp.filter(|_| has_stamps), first, &readings),
            None => left_out += usize::from(!text.trim().is_empty()),
        }
        rows.owed_lines += 1;
        may_be_cut = matches!(line.said, Said::Banner);
    }
    rows.flush();
    let rows = rows.text;
    drop(text);
    let note = (left_out > 0).then(|| format!("Lines left out, as they are not whole readings: {left_out}."));
    let mut table = Table::of_rows(rows, columns)?;
    // Pumzi's own order of columns is for files, and a terminal's stamp shows that this one was not made for it.
    if !has_stamps && table.columns().iter().all(|column| column.name.is_empty()) {
        table = table.without_header();
    }
    Ok(Text { table, sample_hz: None, note, blocks: 1 })
}

fn head(text: &str) -> Vec<Line<'_>> {
    let filled = lines(text).map(|(line, _)| line).filter(|line| !line.trim().is_empty());
    filled.take(SAMPLE_LINES).map(Line::parse).collect()
}

/// What a line of readings looks like in this log.
enum Form<'a> {
    /// Each name, with its unit.
    Named(Vec<(&'a str, &'a str)>),
    Cells {
        shape: Shape<'a>,
        header: Vec<&'a str>,
    },
}

/// Which cells hold values, and the word that opens the line, if one does.
type Shape<'a> = (Vec<bool>, &'a str);

fn shape<'a>(line: &Line<'a>) -> Option<Shape<'a>> {
    let Said::Cells(cells) = &line.said else { return None };
    let values: Vec<bool> = cells.iter().map(|cell| is_value(cell) || number::is_missing(cell)).collect();
    let opening = cells.first().filter(|_| !values[0]).copied().unwrap_or_default();
    (values.contains(&true) && !cells.iter().any(|cell| cell.contains('"'))).then_some((values, opening))
}

impl<'a> Form<'a> {
    fn of(head: &[Line<'a>]) -> Result<Self, Cause> {
        let named = || {
            head.iter().filter_map(|line| if let Said::Named(all) = &line.said { Some(all) } else { None })
        };
        let shapes: Vec<Shape> = head.iter().filter_map(shape).collect();
        if named().count() > shapes.len() {
            let mut names: Vec<(&str, &str)> = Vec::new();
            for &(name, _, unit) in named().flatten() {
                let lines = || named().filter(|all| all.iter().any(|&(other, _, _)| other == name)).count();
                if names.iter().all(|&(known, _)| known != name)
                    && lines() * RARE >= named().count().max(RARE + 1)
                {
                    names.push((name, unit));
                }
            }
            return Ok(Self::Named(names));
        }
        let lines = |shape: &Shape| shapes.iter().filter(|&other| other == shape).count();
        let usual = shapes.iter().max_by_key(|shape| lines(shape)).ok_or(Cause::NoRows)?;
        // Two sensors that take turns would otherwise lose one of them unseen.
        if shapes.iter().any(|other| other != usual && lines(other) * 3 > lines(usual).max(RARE)) {
            return Err(Cause::MixedLines);
        }
        let before = head.iter().take_while(|line| shape(line).as_ref() != Some(usual)).last();
        let header = match before.map(|line| (&line.said, shape(line))) {
            Some((Said::Cells(titles), None)) if titles.len() == usual.0.len() && titles.len() > 1 => {
                titles.clone()
            }
            // `Belt 512` names its one reading.
            _ if usual.0 == [false, true] => vec!["", usual.1],
            _ => vec![""; usual.0.len()],
        };
        Ok(Self::Cells { shape: usual.clone(), header })
    }

    fn titles(&self) -> Box<dyn Iterator<Item = (&'a str, &'a str)> + '_> {
        match self {
            Self::Named(names) => Box::new(names.iter().copied()),
            Self::Cells { header, .. } => Box::new(header.iter().map(|&title| (title, ""))),
        }
    }

    /// Each reading on a line with its place among the titles, or `None` for a line of another form.
    fn readings(&self, line: &Line<'a>) -> Option<Vec<(usize, &'a str)>> {
        match (self, &line.said) {
            (Self::Named(names), Said::Named(all)) => {
                let place = |name| names.iter().position(|&(known, _)| known == name);
                let known: Vec<_> =
                    all.iter().filter_map(|&(name, value, _)| Some((place(name)?, value))).collect();
                (!known.is_empty()).then_some(known)
            }
            (Self::Cells { shape: usual, .. }, Said::Cells(cells)) if shape(line).as_ref() == Some(usual) => {
                Some(cells.iter().copied().enumerate().collect())
            }
            _ => None,
        }
    }
}

/// Gathers readings into rows. A board may give each channel a line of its own, so a row ends when one comes again.
struct Rows<'a> {
    text: String,
    cells: Vec<&'a str>,
    /// Line ends that go after the row being gathered.
    owed_lines: usize,
}

impl<'a> Rows<'a> {
    fn add(&mut self, stamp: Option<&'a str>, first: usize, readings: &[(usize, &'a str)]) {
        let is_new = self.cells.iter().all(|cell| cell.is_empty());
        if is_new || readings.iter().any(|&(place, _)| !self.cells[first + place].is_empty()) {
            self.flush();
            if let Some(stamp) = stamp {
                self.cells[0] = stamp;
            }
        }
        readings.iter().for_each(|&(place, value)| self.cells[first + place] = value);
    }

    fn flush(&mut self) {
        self.text.push_str(self.cells.join("\t").trim_end());
        self.text.extend(std::iter::repeat_n('\n', std::mem::take(&mut self.owed_lines)));
        self.cells.fill("");
    }
}
