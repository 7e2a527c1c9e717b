//! Puts the tracks of one recording on one clock.

use pumzi_core::motion::MotionSample;
use pumzi_core::sensor::GloveSample;

use super::track::{Sheet, Track};
use super::{ColumnUse, Quantity, Samples};
use crate::Cause;

/// A sensor's readings are not joined up across a longer gap: it is half of the fastest breath.
const LONGEST_GAP_S: f64 = 0.25;

type Values<'a> = Box<dyn Iterator<Item = Option<[f64; 3]>> + 'a>;

/// The tracks that make up a recording.
#[derive(Debug)]
pub struct Joined {
    sheets: Vec<Sheet>,
    /// The track whose samples stay as they are, and whose quantity tells the kind of recording.
    base: Place,
    acceleration: Option<Place>,
    /// An iPhone's export has gravity and the rest in two files, and their sum in none.
    addend: Option<Place>,
    rotation: Option<Place>,
    orientation: Option<Place>,
}

#[derive(Clone, Copy, Debug)]
struct Place {
    sheet: usize,
    track: usize,
}

impl Joined {
    pub fn new(sheets: Vec<Sheet>) -> Result<Self, Cause> {
        let find = |quantity: Quantity| {
            let mut holders = sheets.iter().enumerate().filter_map(|(sheet, Sheet { tracks, .. })| {
                let track = tracks.iter().position(|track| track.column_use.quantity == quantity)?;
                Some(Place { sheet, track })
            });
            let first = holders.next();
            if holders.next().is_some() { Err(Cause::SeveralRecordings) } else { Ok(first) }
        };
        let (rotation, orientation) = (find(Quantity::Rotation)?, find(Quantity::Orientation)?);
        let (impedance, linear) = (find(Quantity::Impedance)?, find(Quantity::LinearAcceleration)?);
        let (acceleration, addend) = match find(Quantity::Acceleration)? {
            Some(whole) => (Some(whole), None),
            None => find(Quantity::Gravity)?.map_or((None, None), |gravity| (Some(gravity), linear)),
        };
        // The gyroscope shows breaths best, so the others are put on its clock.
        let base = match impedance.or(rotation).or(acceleration).or(linear) {
            Some(base) => base,
            None => find(Quantity::Breathing)?.ok_or(Cause::NoSignal)?,
        };
        let is_motion = impedance.is_none() && rotation.or(acceleration).is_some();
        let [rotation, orientation] = [rotation, orientation].map(|place| place.filter(|_| is_motion));
        let joined = Self { sheets, base, acceleration, addend, rotation, orientation };
        let is_apart = |place: Place| {
            place.sheet != base.sheet && !overlap(&joined.sheets[place.sheet], &joined.sheets[base.sheet])
        };
        if joined.places().any(is_apart) { Err(Cause::SeveralRecordings) } else { Ok(joined) }
    }

    /// What each column that matters was taken to be.
    pub fn columns(&self) -> Vec<ColumnUse> {
        let mut columns = Vec::new();
        for place in self.places() {
            let time_use = &self.sheets[place.sheet].clock.column_use;
            if !columns.contains(time_use) {
                columns.push(time_use.clone());
            }
            columns.push(self.track(place).column_use.clone());
        }
        columns
    }

    pub fn length_s(&self) -> f64 {
        let (from_s, to_s) = span(&self.sheets[self.base.sheet]);
        to_s - from_s
    }

    pub fn samples(&self) -> Samples<'_> {
        let times = self.sheets[self.base.sheet].clock.seconds();
        let first_axis = self.on_base(Some(self.base)).map(|value| value.map_or(f64::NAN, |value| value[0]));
        let accelerations =
            self.on_base(self.acceleration).zip(self.on_base(self.addend)).map(|pair| match pair {
                (Some(sum), Some(addend)) => Some([0, 1, 2].map(|axis| sum[axis] + addend[axis])),
                (sum, _) => sum,
            });
        match self.track(self.base).column_use.quantity {
            Quantity::LinearAcceleration => Samples::GravityRemoved,
            Quantity::Breathing => Samples::Waveform(Box::new(timed(times, first_axis))),
            Quantity::Impedance => {
                let sample =
                    |(time_s, (impedance, acceleration))| GloveSample { time_s, impedance, acceleration };
                Samples::Glove(Box::new(timed(times, first_axis.zip(accelerations)).map(sample)))
            }
            _ => {
                let tilts =
                    self.on_base(self.orientation).map(|tilt| tilt.map(|[beta, gamma, _]| [beta, gamma]));
                let rows = timed(times, accelerations.zip(self.on_base(self.rotation)).zip(tilts));
                Samples::Motion(Box::new(rows.map(|(time_s, ((acceleration, rotation), orientation))| {
                    MotionSample { time_s, acceleration, rotation, orientation }
                })))
            }
        }
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        let is_motion = self.track(self.base).column_use.quantity != Quantity::Impedance
            && self.rotation.or(self.acceleration).is_some();
        [(!is_motion).then_some(self.base), self.acceleration, self.addend, self.rotation, self.orientation]
            .into_iter()
            .flatten()
    }

    fn track(&self, place: Place) -> &Track {
        &self.sheets[place.sheet].tracks[place.track]
    }

    /// A track's value at each of the base's times: untouched on the same sheet, else interpolated.
    fn on_base(&self, place: Option<Place>) -> Values<'_> {
        let Some(place) = place else { return Box::new(std::iter::repeat(None)) };
        let sheet = &self.sheets[place.sheet];
        let values = sheet.values(self.track(place));
        if place.sheet == self.base.sheet {
            return Box::new(values);
        }
        let readings =
            timed(sheet.clock.seconds(), values).filter_map(|(time_s, value)| Some((time_s, value?)));
        let (mut readings, mut before) = (readings.peekable(), None);
        Box::new(self.sheets[self.base.sheet].clock.seconds().map(move |time_s| {
            while let Some(reading) = readings.next_if(|&(reading_s, _)| reading_s <= time_s) {
                before = Some(reading);
            }
            let (before_s, before) = before?;
            if before_s == time_s {
                return Some(before);
            }
            let &(after_s, after) =
                readings.peek().filter(|(after_s, _)| after_s - before_s <= LONGEST_GAP_S)?;
            let share = ((time_s - before_s) / (after_s - before_s)).clamp(0.0, 1.0);
            Some([0, 1, 2].map(|axis| before[axis] + share * (after[axis] - before[axis])))
        }))
    }
}

/// The rows that have a time.
fn timed<T>(
    times: impl Iterator<Item = f64>,
    values: impl Iterator<Item = T>,
) -> impl Iterator<Item = (f64, T)> {
    times.zip(values).filter(|(time_s, _)| !time_s.is_nan())
}

/// The sensors of one recording start and stop together, give or take a little.
fn overlap(first: &Sheet, second: &Sheet) -> bool {
    let ((from_a, to_a), (from_b, to_b)) = (span(first), span(second));
    to_a.min(to_b) - from_a.max(from_b) >= 0.5 * (to_a.max(to_b) - from_a.min(from_b))
}

fn span(sheet: &Sheet) -> (f64, f64) {
    let times = sheet.clock.seconds();
    times.fold((f64::INFINITY, f64::NEG_INFINITY), |(from, to), time| (from.min(time), to.max(time)))
}
