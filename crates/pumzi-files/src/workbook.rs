//! Turns each sheet of an xlsx workbook into tab-separated text, a line for each of its rows.
//!
//! Cells are read one at a time. A sheet held whole would take memory for every empty cell too.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use crate::archive::Zip;
use crate::error::excerpt;
use crate::{Cause, Error, MAX_COLUMNS, MAX_FILE_BYTES};

/// A workbook's texts and styles are held whole, at many times their size. A table of numbers has few.
const MOST_HELD_BYTES: u64 = 10_000_000;

/// The name and text of each visible sheet that holds anything.
pub fn sheets(bytes: &[u8]) -> Result<Vec<(String, Vec<u8>)>, Error> {
    check_sizes(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut listed = workbook.sheets_metadata().to_vec();
    listed.retain(|sheet| sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible);
    let (mut sheets, mut room) = (Vec::new(), MAX_FILE_BYTES);
    for sheet in listed {
        let text = text(&mut workbook, &sheet.name, room)?;
        room = room.saturating_sub(text.len());
        sheets.extend((!text.trim().is_empty()).then(|| (sheet.name, text.into_bytes())));
    }
    if sheets.is_empty() { Err(Cause::Empty.into()) } else { Ok(sheets) }
}

fn text(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str, room: usize) -> Result<String, Cause> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut text, mut at, mut width) = (String::new(), (0, 0), 0);
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = (cell.get_position().0 as usize, cell.get_position().1 as usize);
        match cell.get_value() {
            DataRef::Empty => continue,
            _ if column >= MAX_COLUMNS => return Err(Cause::TooManyColumns),
            _ if (row, column) < at => return Err(Cause::BadWorkbook("its cells are out of order".into())),
            _ if text.len().saturating_add(row - at.0) > room => return Err(Cause::TooLarge),
            _ => {}
        }
        if row > at.0 {
            // A row's last cells may be empty, and it is as wide as the others all the same.
            text.extend(std::iter::repeat_n('\t', width - at.1).chain(std::iter::repeat_n('\n', row - at.0)));
            at = (row, 0);
        }
        text.extend(std::iter::repeat_n('\t', column - at.1));
        (at.1, width) = (column, width.max(column));
        write_cell(&mut text, cell.get_value());
    }
    text.extend(std::iter::repeat_n('\t', width - at.1).chain(['\n']));
    Ok(text)
}

fn write_cell(text: &mut String, value: &DataRef) {
    let quoted = |words: &str| format!("\"{}\"", words.replace(char::is_control, " ").replace('"', "\"\""));
    // Writing to a string cannot fail.
    _ = match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => write!(text, "{number:?}"),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::SharedString(words) => text.write_str(&quoted(words)),
        DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => {
            text.write_str(&quoted(words))
        }
        // Dates are ignored, as they are in text.
        DataRef::DateTime(moment) => {
            let ms = (moment.as_f64().rem_euclid(1.0) * 86_400_000.0).round() as u32;
            write!(
                text,
                "{:02}:{:02}:{:02}.{:03}",
                ms / 3_600_000,
                ms / 60_000 % 60,
                ms / 1000 % 60,
                ms % 1000
            )
        }
        DataRef::Error(_) | DataRef::Empty => text.write_str("#N/A"),
    };
    if matches!(value, DataRef::Float(_)) && text.ends_with(".0") {
        text.truncate(text.len() - 2);
    }
}

/// Refuses by the stated sizes, and then holds each entry to its word, which calamine does not.
fn check_sizes(bytes: &[u8]) -> Result<(), Cause> {
    let mut zip = Zip::open(bytes)?;
    let entries = zip.entries(|_| true)?;
    let is_held = |path: String| !path.contains("worksheets/") && !path.contains("media/");
    let held = entries.iter().filter(|entry| is_held(entry.path.to_lowercase())).map(|entry| entry.size);
    if held.sum::<u64>() > MOST_HELD_BYTES {
        let megabytes = MOST_HELD_BYTES / 1_000_000;
        return Err(Cause::BadWorkbook(format!("its texts and styles take over {megabytes} MB")));
    }
    entries.iter().try_for_each(|entry| zip.copy(entry, &mut std::io::sink()))
}

fn damaged(error: XlsxError) -> Cause {
    Cause::BadWorkbook(excerpt(&error.to_string()))
}
