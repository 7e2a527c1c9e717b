//! Marking in progress. It is kept as what the marker did, so that any step can be undone, even after a reload.

use serde::{Deserialize, Serialize};

use super::rates::{Breath, MAX_MARKS, Marks, Spoiler, Stretch};

/// Marks closer than this are of one breath: it is two fifths of a breath at the top of the range.
const SAME_BREATH_S: f64 = 0.2;
/// How far from a breath its mark can be rubbed out.
const REACH_S: f64 = 0.5;

/// What the marker does, with the time in the recording at which she does it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Event {
    /// Marks a breath, in place of any mark on the same breath.
    Certain(f64),
    /// Marks what may be a breath, likewise.
    Uncertain(f64),
    /// Starts a stretch to leave out, or ends the one that is open. An edge of another kind does both.
    Edge(f64, Spoiler),
    /// Leaves out the stretch between two times as not watched.
    Skip(f64, f64),
    /// Rubs out the nearest breath, or else the stretch that this time is in.
    Erase(f64),
    /// Takes back the last event that changed anything.
    Undo,
}

/// The marking of one recording.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Marking {
    length_s: f64,
    events: Vec<Event>,
}

#[derive(Clone, Default, PartialEq)]
struct State {
    breaths: Vec<Breath>,
    stretches: Vec<Stretch>,
    open: Option<(f64, Spoiler)>,
}

impl Marking {
    /// Starts on a recording of this many seconds.
    pub fn new(length_s: f64) -> Self {
        Self { length_s: if length_s.is_finite() { length_s } else { 0.0 }, events: Vec::new() }
    }

    /// Goes on from marks that were saved.
    pub fn of(marks: &Marks) -> Self {
        let breaths = marks.breaths().iter().map(|&Breath { time_s, is_certain }| {
            if is_certain { Event::Certain(time_s) } else { Event::Uncertain(time_s) }
        });
        let stretches =
            marks.stretches().iter().flat_map(|&Stretch { from_s, to_s, spoiler }| match spoiler {
                Spoiler::Skipped => vec![Event::Skip(from_s, to_s)],
                _ => vec![Event::Edge(from_s, spoiler), Event::Edge(to_s, spoiler)],
            });
        Self { length_s: marks.span.1, events: breaths.chain(stretches).collect() }
    }

    /// The only way that the marks change. It says whether they did.
    pub fn update(&mut self, event: Event) -> bool {
        if event == Event::Undo {
            return self.events.pop().is_some();
        }
        let before = self.state();
        let mut after = before.clone();
        after.apply(event, self.length_s);
        let is_kept = after != before && self.events.len() < MAX_MARKS;
        self.events.extend(is_kept.then_some(event));
        is_kept
    }

    /// Whether there is nothing to undo.
    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// The start and the kind of the stretch that has not been ended.
    pub fn open_stretch(&self) -> Option<(f64, Spoiler)> {
        self.state().open
    }

    /// The marks as they stand. A stretch that is open runs to the end.
    pub fn marks(&self) -> Marks {
        let State { breaths, mut stretches, open } = self.state();
        let end_s = to_millisecond(self.length_s);
        stretches.extend(open.map(|(from_s, spoiler)| Stretch { from_s, to_s: end_s, spoiler }));
        Marks::new((0.0, end_s), breaths, stretches)
    }

    fn state(&self) -> State {
        let mut state = State::default();
        self.events.iter().take(MAX_MARKS).for_each(|&event| _ = state.apply(event, self.length_s));
        state
    }
}

impl State {
    /// An event at no time does nothing.
    fn apply(&mut self, event: Event, length_s: f64) -> Option<()> {
        let place = |time_s: f64| time_s.is_finite().then(|| to_millisecond(time_s.min(length_s).max(0.0)));
        match event {
            Event::Certain(time_s) | Event::Uncertain(time_s) => {
                let time_s = place(time_s)?;
                self.breaths.retain(|breath| (breath.time_s - time_s).abs() >= SAME_BREATH_S);
                let index = self.breaths.partition_point(|breath| breath.time_s < time_s);
                self.breaths.insert(index, Breath { time_s, is_certain: matches!(event, Event::Certain(_)) });
            }
            Event::Edge(time_s, spoiler) => {
                let (time_s, was_open) = (place(time_s)?, self.open.take());
                if let Some((from_s, open)) = was_open {
                    self.leave_out(from_s, time_s, open);
                }
                self.open = was_open.is_none_or(|(_, open)| open != spoiler).then_some((time_s, spoiler));
            }
            // The breaths at either end stay in.
            Event::Skip(from_s, to_s) => self.leave_out(place(from_s)?, place(to_s)?, Spoiler::Skipped),
            Event::Erase(time_s) => {
                let time_s = place(time_s)?;
                let distances = self.breaths.iter().map(|breath| (breath.time_s - time_s).abs()).enumerate();
                match distances
                    .filter(|&(_, distance)| distance <= REACH_S)
                    .min_by(|a, b| a.1.total_cmp(&b.1))
                {
                    Some((nearest, _)) => _ = self.breaths.remove(nearest),
                    None => {
                        self.stretches.retain(|stretch| !(stretch.from_s..=stretch.to_s).contains(&time_s))
                    }
                }
            }
            Event::Undo => {}
        }
        Some(())
    }

    /// She may mark the end first and go back for the start.
    fn leave_out(&mut self, one_s: f64, other_s: f64, spoiler: Spoiler) {
        let stretch = Stretch { from_s: one_s.min(other_s), to_s: one_s.max(other_s), spoiler };
        self.stretches.extend((one_s != other_s).then_some(stretch));
    }
}

/// As the files keep a time, so that marks give the same rate before and after they are saved.
fn to_millisecond(time_s: f64) -> f64 {
    (time_s * 1e3).round() / 1e3
}
