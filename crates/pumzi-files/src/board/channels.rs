//! What a board has lately sent, and which of it to count.

use pumzi_core::sensor::{GloveSample, SensorSample};

use super::{RARE, Sample};
use crate::{Column, channel};

/// A channel's share of the lines is a mean over about this many.
const LINES_REMEMBERED: f64 = 20.0;
/// More than fit on a line. A board that keeps making up names cannot fill the memory.
const MOST_CHANNELS: usize = 64;
const GLOVE: [&str; 4] = ["impedance", "ax", "ay", "az"];

/// Counts how often each channel comes. A board may give each a line of its own.
#[derive(Clone, Debug, Default)]
pub(super) struct Roster(Vec<(Column, f64)>);

impl Roster {
    pub fn note(&mut self, sample: &Sample) {
        self.0.iter_mut().for_each(|(_, lines)| *lines *= 1.0 - 1.0 / LINES_REMEMBERED);
        self.0.retain(|&(_, lines)| lines > 0.01);
        for (column, _) in &sample.readings {
            match self.0.iter().position(|(known, _)| known.title == column.title) {
                Some(place) => self.0[place].1 += 1.0,
                None if self.0.len() < MOST_CHANNELS => self.0.push((column.clone(), 1.0)),
                None => {}
            }
        }
    }

    pub fn channels(&self) -> Channels {
        let most = self.0.iter().map(|(_, lines)| *lines).fold(0.0, f64::max);
        let usual = self.0.iter().filter(|(_, lines)| lines * RARE as f64 >= most);
        Channels(usual.map(|(column, _)| column.clone()).collect())
    }
}

/// The channels that a board is sending.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Channels(Vec<Column>);

/// What is counted of a board.
#[derive(Clone, Debug, PartialEq)]
pub enum Chosen {
    /// Its `impedance`, `ax`, `ay` and `az`.
    Glove,
    /// The channel with this title.
    Channel(String),
}

impl Channels {
    /// The titles of those that could be counted.
    pub fn names(&self) -> Vec<String> {
        self.candidates().into_iter().map(|index| self.0[index].title.clone()).collect()
    }

    /// The one that is `wanted`, or else the one that is plainly the breathing. With `None`, the user must be asked.
    pub fn choose(&self, wanted: Option<&str>) -> Option<Chosen> {
        if wanted.is_none() && GLOVE.iter().all(|name| self.0.iter().any(|column| column.name == *name)) {
            return Some(Chosen::Glove);
        }
        let index = channel::choose(&self.0, &self.candidates(), wanted).ok()?;
        Some(Chosen::Channel(self.0[index].title.clone()))
    }

    fn candidates(&self) -> Vec<usize> {
        (0..self.0.len())
            .filter(|&index| self.0.len() == 1 || !self.0[index].is_named("n i seq sample"))
            .collect()
    }
}

impl Chosen {
    /// The channel's title, unless this is a glove.
    pub fn name(&self) -> Option<&str> {
        if let Self::Channel(title) = self { Some(title) } else { None }
    }

    /// What a counter takes of a line, if the line has it.
    pub fn of(&self, sample: &Sample) -> Option<SensorSample> {
        let Self::Channel(title) = self else {
            let [impedance, x, y, z] = GLOVE.map(|name| sample.get(name));
            let acceleration = Some([x?, y?, z?]).filter(|axes| axes.iter().all(|axis| axis.is_finite()));
            let time_s = sample.time_s;
            return Some(SensorSample::Glove(GloveSample { time_s, impedance: impedance?, acceleration }));
        };
        let (_, value) = sample.readings.iter().find(|(column, _)| column.title == *title)?;
        Some(SensorSample::Channel(sample.time_s, *value))
    }
}
