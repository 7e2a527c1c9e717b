//! A stand-in for the page: it carries out the effects, and has a clock and a store that can fail.

use std::collections::BTreeMap;

use pumzi_core::{Method, Outcome, Reading, Refusal};
use pumzi_records::{Moment, Visit};
use pumzi_visit::{Context, Effect, Event, Measurement, Origin, Round, Setup, Step, StoreError, Unsaved};

pub const METHODS: &[Method] = &[Method::Motion, Method::Camera, Method::Tap, Method::Timer];
const MARCH_2026_MS: i64 = 1_772_438_400_000;

#[derive(Clone)]
pub struct Phone {
    pub round: Round,
    pub now: Context,
    /// The records, by their keys.
    pub store: BTreeMap<String, Visit>,
    pub is_full: bool,
    /// Whether the store answers only when [`Self::answer`] is called.
    pub is_slow: bool,
    pub is_held: bool,
    pub sounds: Vec<Effect>,
    setup: Setup,
    /// What the store has been given and has not answered for.
    writing: Vec<Unsaved>,
    /// The spare copies, which outlive the page.
    spares: Vec<Unsaved>,
}

impl Phone {
    pub fn open(query: &str) -> Self {
        let setup = Setup { methods: METHODS, version: "1".into(), ..Setup::default() };
        let now = Context { time: Moment::new(MARCH_2026_MS, 0), ..Context::default() };
        Self {
            round: Round::new(setup.clone(), query, Step::Home, now),
            now,
            store: BTreeMap::new(),
            is_full: false,
            is_slow: false,
            is_held: false,
            sounds: Vec::new(),
            setup,
            writing: Vec::new(),
            spares: Vec::new(),
        }
    }

    pub fn wait(&mut self, seconds: f64) -> &mut Self {
        self.now.time = self.now.time.after(seconds);
        self.now.random = self.now.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1) >> 11 | 1;
        self
    }

    pub fn send(&mut self, event: Event) {
        self.wait(1.0);
        for effect in self.round.update(event, self.now) {
            match effect {
                Effect::Save(records) => {
                    self.spares.extend(records.clone());
                    self.writing.extend(records);
                }
                Effect::HoldPhone | Effect::ReleasePhone => self.is_held = effect == Effect::HoldPhone,
                Effect::Chime | Effect::Alert => self.sounds.push(effect),
                Effect::Learnt(method) => self.setup.familiar.push(method),
                Effect::KeepForms(forms) => self.setup.forms = forms,
                Effect::Draw => {}
            }
        }
        if !self.is_slow {
            self.answer();
        }
    }

    pub fn send_all(&mut self, events: impl IntoIterator<Item = Event>) -> &mut Self {
        events.into_iter().for_each(|event| self.send(event));
        self
    }

    /// Lets the store do what it was asked, the last first.
    pub fn answer(&mut self) {
        while let Some(record) = self.writing.pop() {
            if !self.is_full {
                self.store = self.visible();
                self.spares.clear();
            }
            self.send(Event::Saved(record.text, if self.is_full { Err(StoreError::Full) } else { Ok(()) }));
        }
    }

    /// The store with the spare copies merged in, as every reader sees it.
    pub fn visible(&self) -> BTreeMap<String, Visit> {
        let mut all = self.store.clone();
        for spare in &self.spares {
            let visit = Visit::read(&spare.text).expect("a whole record");
            assert_eq!(visit.id, spare.id);
            all.entry(visit.id.clone()).and_modify(|held| held.merge(&visit)).or_insert(visit);
        }
        all
    }

    pub fn reload(&mut self) -> &mut Self {
        let snapshot = self.round.snapshot();
        self.wait(1.0);
        self.start(Round::restore(self.setup.clone(), &snapshot, self.now), "")
    }

    /// A reload into a newer Pumzi, which cannot read the snapshot.
    pub fn update(&mut self) -> &mut Self {
        self.setup.version.insert(0, '2');
        self.reload()
    }

    /// Closes the app, and opens it with this query.
    pub fn reopen(&mut self, query: &str) -> &mut Self {
        self.wait(1.0).start(None, query)
    }

    fn start(&mut self, restored: Option<Round>, query: &str) -> &mut Self {
        self.round = restored.unwrap_or_else(|| Round::new(self.setup.clone(), query, Step::Home, self.now));
        (self.writing, self.is_held) = (Vec::new(), false);
        self.send_all([Event::Resume, Event::Loaded(self.visible().into_values().collect())])
    }

    /// Deletes a visit in another tab.
    pub fn delete(&mut self, number: u64) -> &mut Self {
        self.store.retain(|_, visit| visit.number != number);
        self.spares.retain(|spare| Visit::read(&spare.text).unwrap().number != number);
        self.send_all([Event::Deleted(number)])
    }

    /// Starts a live count on the start screen, and ends it so.
    pub fn count(&mut self, outcome: Outcome) -> &mut Self {
        self.send(Event::Begin(Origin::Live));
        self.end(outcome)
    }

    /// Ends the running count.
    pub fn end(&mut self, outcome: Outcome) -> &mut Self {
        let Step::Counting(method, origin) = self.round.step() else { panic!("on {:?}", self.round.step()) };
        self.send_all([Event::Counted(origin, Measurement::new(method, outcome))])
    }

    /// The rate of each count of each stored visit.
    pub fn saved_rates(&self) -> Vec<Vec<Option<u16>>> {
        let rates =
            |visit: &Visit| visit.counts.iter().map(|count| count.rate().map(|rate| rate.0)).collect();
        self.store.values().map(rates).collect()
    }

    /// The newest stored visit.
    pub fn last(&self) -> &Visit {
        self.store.values().next_back().expect("a stored visit")
    }
}

/// The outcome of a few seconds at this rate.
pub fn rate(rate: f64) -> Outcome {
    Outcome::Counted(Reading { rate, from_s: 0.0, to_s: 5.0 })
}

pub const STOPPED: Outcome = Outcome::Refused(Refusal::BreathingStopped);
pub const UNCLEAR: Outcome = Outcome::Refused(Refusal::Unclear);
