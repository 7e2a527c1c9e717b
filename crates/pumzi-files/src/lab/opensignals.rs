//! OpenSignals' text format, which BITalino and biosignalsplux write: a line of JSON about each device, then rows
//! that hold, for each device, a sample number, digital pins and the channels.

use std::borrow::Cow;
use std::fmt::Write;

use serde_json::{Map, Value};

use super::{SAMPLE_RATES, Text};
use crate::table::number;
use crate::text::lines;
use crate::{Cause, Column, Error, MAX_LINE_BYTES, Table};

pub fn read(text: Cow<str>) -> Result<Text, Error> {
    let is_row = |line: &str| !line.starts_with('#') && !line.trim().is_empty();
    let data = || lines(&text).map(|(line, _)| line).filter(|line| is_row(line));
    let json = lines(&text)
        .find_map(|(line, _)| line.strip_prefix('#').filter(|rest| rest.trim_start().starts_with('{')));
    let width = data().next().ok_or(Cause::NoRows)?.split_whitespace().count();
    let (sample_hz, channels) = json
        .filter(|json| json.len() <= MAX_LINE_BYTES)
        .and_then(|json| header(&serde_json::from_str(json).ok()?, width))
        .ok_or(Cause::BadHeader {
            format: "OpenSignals",
            field: "the list of channels or the sampling rate",
        })?;

    // Bluetooth loses samples, which shows only in their numbers. Those start again at a power of two.
    let sequence =
        |line: &str| line.split_whitespace().next().and_then(number::value).map(|number| number as u32);
    let turn = (u64::from(data().filter_map(sequence).max().unwrap_or(0)) + 1).next_power_of_two();
    let (mut rows, mut last) = (String::with_capacity(text.len()), None);
    for (line, is_whole) in lines(&text) {
        let cells: Vec<&str> = line.split_whitespace().take(width + 1).collect();
        // A damaged row is lost as any other.
        if let Some(now) = sequence(line).filter(|_| is_whole && cells.len() == width).map(u64::from) {
            let sample =
                last.map_or(0, |(sample, before): (u64, u64)| sample + ((now + turn - before) % turn).max(1));
            last = Some((sample, now));
            _ = write!(rows, "{sample}");
            channels
                .iter()
                .for_each(|&(place, _)| rows.extend(["\t", cells.get(place).copied().unwrap_or_default()]));
        }
        rows.push('\n');
    }
    drop(text);
    let titles = ["sample"].into_iter().chain(channels.iter().map(|(_, title)| title.as_str()));
    let columns = titles.enumerate().map(|(index, title)| Column::named(index, title, "")).collect();
    Ok(Text { table: Table::of_rows(rows, columns)?, sample_hz: Some(sample_hz), note: None, blocks: 1 })
}

/// The sample rate, and each channel's place in a row with its title: the sensor, then the label.
fn header(devices: &Map<String, Value>, width: usize) -> Option<(f64, Vec<(usize, String)>)> {
    let mut devices: Vec<&Value> = devices.values().collect();
    devices.sort_by_key(|device| device["position"].as_u64());
    let rate = &devices.first()?["sampling rate"];
    let hz =
        rate.as_f64().or_else(|| number::value(rate.as_str()?)).filter(|hz| SAMPLE_RATES.contains(hz))?;
    let (mut channels, mut end) = (Vec::new(), 0);
    for device in &devices {
        let labels = device["label"].as_array()?;
        // Early files do not list their columns.
        end += device["column"].as_array().map_or(width / devices.len(), Vec::len);
        let first = end.checked_sub(labels.len()).filter(|&first| first > 0 && end <= width)?;
        for (index, label) in labels.iter().enumerate() {
            let sensor = device["sensor"][index].as_str().unwrap_or_default();
            channels.push((first + index, format!("{sensor} {}", label.as_str()?).trim().to_owned()));
        }
    }
    (channels.len() <= width).then_some((hz, channels))
}
