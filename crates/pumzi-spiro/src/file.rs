//! Reading a recording of flow from a table's bytes.

use pumzi_files::{Cause, Reader, Table};

use crate::Sample;

const FLOW_NAMES: [&str; 7] = ["flow", "flowrate", "airflow", "débit", "debit", "flujo", "fluxo"];
/// Spellings of each unit of flow, and how many of it make a litre a second.
const UNITS: [(&[&str], f64); 4] = [
    (&["l/s", "l/sec", "lps", "l/second", "litres/s", "liters/s"], 1.0),
    (&["l/min", "lpm", "slm"], 60.0),
    (&["ml/s", "ml/sec"], 1000.0),
    (&["ml/min"], 60_000.0),
];

/// Why a file holds no recording of flow.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum FileError {
    /// It is no table of times and flows.
    #[error(transparent)]
    Table(#[from] pumzi_files::Error),
    /// The flow column names this unit, which is no flow.
    #[error("the flow is in {0:?}; give it in L/s, L/min, mL/s or mL/min")]
    Unit(String),
}

/// Reads the columns `t` and `flow`, or such columns with no header, as seconds and litres a second. Other units are
/// converted if the header names them, or `reader` has been told. A row with no time or flow is a missing sample.
pub fn read_flow(reader: &Reader, bytes: &[u8]) -> Result<Vec<Sample>, FileError> {
    reader.table(bytes, |bytes| samples(reader, bytes))
}

fn samples(reader: &Reader, bytes: &[u8]) -> Result<Vec<Sample>, FileError> {
    let pick = |table: &Table| match table.columns().len() {
        columns @ 1..=2 if !table.has_header() => Ok(columns - 1),
        _ => table.require(&FLOW_NAMES),
    };
    let (table, flow, times) = reader.timed_table(bytes, pick)?;
    let column = &table.columns()[flow];
    let unit = column.unit.as_deref().unwrap_or("l/s");
    let (_, in_l_s) = UNITS
        .iter()
        .find(|(names, _)| names.contains(&unit))
        .ok_or(FileError::Unit(unit.chars().take(20).collect()))?;

    if let Some(row) = times.windows(2).position(|pair| pair[1] < pair[0]) {
        return Err(
            pumzi_files::Error { line: Some(table.line(row + 1)), ..Cause::TimeGoesBack.into() }.into()
        );
    }
    let sample = |(time_s, flow): (f64, Option<f64>)| {
        Some(Sample { time_s, value: flow.filter(|_| !time_s.is_nan())? / in_l_s })
    };
    let samples: Vec<Sample> = times.into_iter().zip(table.numbers(flow)?).filter_map(sample).collect();
    if samples.is_empty() { Err(FileError::Table(Cause::NoRows.into())) } else { Ok(samples) }
}
