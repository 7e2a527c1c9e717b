//! Tells which of several channels is the breathing, by their names alone, for a file and a live board alike.
//!
//! A pulse at 96 looks just like breathing at 96, so the values are never asked. Where the names leave it open,
//! the user is.

use crate::error::{excerpt, list};
use crate::table::chosen;
use crate::{Cause, Column};

/// Whole names that can mean nothing else, the most trusted first.
const PLAIN_NAMES: [&str; 5] = ["value", "breath", "breathing", "resp", "respiration"];
/// Whole names of the sensors that Pumzi documents, the most trusted first.
const SENSOR_NAMES: [&str; 3] = ["belt", "impedance", "flow"];
/// How other names of breathing sensors start. Beside one of these, `Flow` may be the blood's.
const LAB_STARTS: [&str; 7] = ["resp", "breath", "thor", "chest", "abd", "airflow", "flowrate"];
/// Words of a longer name.
const BREATHING_WORDS: &str = "resp* breath* thor* chest abd* ribcage belt rip pzt flow airflow nasal cannula airway impedance atem* pumzi";
/// Other signals of the body, and figures worked out from a signal.
const OTHER_WORDS: &str = "pulse* pouls pulso heart* cardi* hr pr ecg* ekg* ppg* pleth* bvp* abp art arterial bp nibp \
    cvp pap icp blood spo sao eeg* emg* eog* eda* gsr i ii iii avr avl avf mcl mlii skin body core rectal \
    rate rr bpm rpm freq* respons* quality status event* marker* \
    lim limit* index leak* snor* mean avg average peak tid minute score flag*";
/// What a mask measures. Beside other signals of the body, they are the body's temperature and the blood's pressure.
const MASK_WORDS: &str = "temp* therm* press*";
/// What a board reports beside its reading.
const HOUSEKEEPING_WORDS: &str = "hum humid* rh ambient batt* vbat vcc rssi";

/// The channel that was `wanted`, or else the one that is plainly the breathing. `candidates` index `columns`.
pub fn choose(columns: &[Column], candidates: &[usize], wanted: Option<&str>) -> Result<usize, Cause> {
    let labels = || list(candidates.iter().map(|&index| columns[index].label()));
    if let Some(wanted) = wanted {
        let found = chosen(columns, wanted)?.filter(|index| candidates.contains(index));
        return found.ok_or_else(|| Cause::MissingColumn { wanted: excerpt(wanted), found: labels() });
    }
    let those = |test: &dyn Fn(&Column) -> bool| -> Vec<usize> {
        candidates
            .iter()
            .copied()
            .filter(|&index| {
                !is_other(&columns[index]) && !columns[index].is_unreadable() && test(&columns[index])
            })
            .collect()
    };
    let first_named = |names: &[&str]| {
        names.iter().map(|name| those(&|column| column.name == *name)).find(|found| !found.is_empty())
    };
    let sensors = [first_named(&SENSOR_NAMES).unwrap_or_default(), those(&is_lab_name)];
    let readings = candidates.iter().filter(|&&index| !columns[index].says(HOUSEKEEPING_WORDS)).count();
    let tiers = [
        first_named(&PLAIN_NAMES).unwrap_or_default(),
        sensors.concat(),
        those(&|column| column.says(BREATHING_WORDS)),
        those(&|column| readings == 1 && column.says(MASK_WORDS) && !column.says(HOUSEKEEPING_WORDS)),
        those(&|_| candidates.len() == 1),
    ];
    match tiers.iter().find(|tier| !tier.is_empty()).map(Vec::as_slice) {
        Some(&[only]) => Ok(only),
        _ if candidates.is_empty() => Err(Cause::NoSignal),
        _ if candidates.iter().all(|&index| is_other(&columns[index])) => Err(Cause::NotBreathing(labels())),
        _ => Err(Cause::AmbiguousSignal(labels())),
    }
}

fn is_lab_name(column: &Column) -> bool {
    LAB_STARTS.iter().any(|start| column.name.starts_with(start))
}

fn is_other(column: &Column) -> bool {
    let unit = column.unit.as_deref().unwrap_or_default();
    let is_rate = ["bpm", "rpm", "/min", "1/min", "breaths/min", "pm", "brpm"].contains(&unit);
    let is_blood_pressure = unit == "mmhg" && !column.says(BREATHING_WORDS);
    is_rate || is_blood_pressure || (column.says(OTHER_WORDS) && column.name != "flowrate")
}

/// What to offer the user: each candidate's title, or its place where another has the same title.
pub fn names(columns: &[Column], candidates: &[usize]) -> Vec<String> {
    let name = |&index: &usize| match chosen(columns, &columns[index].title) {
        Ok(Some(found)) if found == index => columns[index].title.clone(),
        _ => Column::unnamed(index).title,
    };
    candidates.iter().map(name).collect()
}
