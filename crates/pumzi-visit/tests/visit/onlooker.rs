//! Someone who stands by and keeps her own notes of each child, from the touches and the screens alone.

use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, Method, Outcome};
use pumzi_records::Visit;
use pumzi_visit::Event::*;
use pumzi_visit::{Event, Keyed, Origin, Step, WayBack};

use crate::phone::Phone;

/// What she knows of one child at one meeting.
#[derive(Clone, Debug, Default, PartialEq)]
struct Notes {
    /// The number that the screen gave the child.
    number: u64,
    age: Age,
    code: Option<String>,
    /// The id that a link gave.
    patient: Option<String>,
    signs: Vec<DangerSign>,
    counts: Vec<(Method, Outcome)>,
    has_sign_or_count: bool,
}

#[derive(Default)]
pub struct Onlooker {
    children: Vec<Notes>,
    /// The one in front of the worker.
    present: Option<usize>,
    /// Those whom a form's link was for.
    linked: Vec<usize>,
    /// Where the running count came from, by the event that began it.
    began: Option<Origin>,
    /// Whether a sign was marked since "refer now" was last on the screen.
    is_referral_due: bool,
}

impl Onlooker {
    /// A link brings a new child, unless its patient's visit is still open.
    pub fn sees_opening(&mut self, phone: &Phone, query: &str) {
        let get =
            |name: &str| Some(query.split(['?', '&']).find_map(|pair| pair.strip_prefix(name))?.to_owned());
        (self.present, self.is_referral_due) = (None, false);
        if !query.is_empty() {
            let (patient, number) = (get("patientId="), phone.round.visit().number);
            let is_same = |notes: &Notes| {
                notes.number == number
                    && patient.is_some()
                    && notes.code == patient
                    && notes.patient == patient
            };
            match self.children.iter().position(is_same) {
                Some(known) => self.present = Some(known),
                None => self.meets(phone, Notes { code: patient.clone(), patient, ..Notes::default() }),
            }
            if let Some(months) = get("age_months=") {
                self.notes().age = Age::Months(months.parse().unwrap());
            }
        }
        self.linked.extend(self.present.filter(|_| query.contains("returnURL")));
        self.sees_screen(phone);
    }

    pub fn watch(&mut self, phone: &mut Phone, event: Event) {
        let (before, was_live) = (phone.round.step(), phone.round.origin() == Origin::Live);
        let doubted =
            phone.round.visit().latest().filter(|_| phone.round.awaits_taps()).and_then(|count| count.rate());
        let is_check = matches!(&event, Counted(_, taps) if taps.method == Method::Tap
            && taps.outcome.reading().zip(doubted).is_some_and(|(tapped, rate)| tapped.shown().0.abs_diff(rate.0) <= 3));
        phone.send(event.clone());
        let (after, origin) = (phone.round.step(), phone.round.origin());
        let known = |number| self.children.iter().position(|notes| notes.number == number);
        match (before, &event) {
            (Step::Home, ChooseAge(_) | AskBirthDate | OpenSigns) => self.meets(phone, Notes::default()),
            (Step::Home | Step::Aside(_), &Reopen(number)) => self.present = known(number),
            (_, &FollowUp(number)) if after != before => {
                let Notes { code, patient, .. } = self.children[known(number).unwrap()].clone();
                self.meets(phone, Notes { code, patient, ..Notes::default() });
            }
            _ => {}
        }
        let is_leaving = matches!(event, Back | PhoneBack | Stop(_));
        let was_running = matches!(
            before,
            Step::Counting(..) | Step::Keypad(Keyed::Minute) | Step::Doubt(Keyed::Minute, _)
        );
        if matches!(after, Step::Counting(..)) && after != before {
            self.began = Some(if let Begin(origin) = event { origin } else { Origin::Live });
        } else if was_running && matches!(after, Step::Answer | Step::Keypad(Keyed::Paired)) && !is_leaving {
            assert_eq!(Some(origin), self.began, "a count is shown as what it is not");
            let count = phone.round.visit().latest().unwrap();
            if origin == Origin::Live && !is_check {
                assert!(
                    !matches!(&event, Counted(origin, measured) if *origin != Origin::Live || measured.outcome != count.outcome)
                );
                self.notes().counts.push((count.method, count.outcome));
                self.notes().has_sign_or_count = true;
            }
        }
        if was_live {
            self.notes_touch(before, after, &event);
        }
        if let (Step::Signs, Sign(..)) = (before, &event) {
            self.is_referral_due = phone.round.visit().must_refer();
        }
        // The bar says "refer now" from the touch on, so only the way to the next child may pass the whole screen by.
        if self.is_referral_due && after != Step::Signs {
            assert!(after == Step::Summary || matches!(event, NextChild | Resume), "a referral was skipped");
            self.is_referral_due = false;
        }
        self.sees_screen(phone);
    }

    fn notes_touch(&mut self, before: Step, after: Step, event: &Event) {
        match (before, event) {
            (Step::Home | Step::Age | Step::BirthDate, &ChooseAge(age)) => self.notes().age = age,
            (Step::Answer | Step::Summary | Step::Details, Code(code)) => {
                self.notes().code = Some(code.clone())
            }
            (Step::Signs, &Sign(sign, is_found)) => {
                let notes = self.notes();
                notes.signs.retain(|&other| other != sign);
                notes.signs.extend(is_found.then_some(sign));
                notes.signs.sort();
                notes.has_sign_or_count = true;
            }
            (Step::Keypad(Keyed::Correction(place)), &Entered(breaths))
            | (Step::Doubt(Keyed::Correction(place), breaths), &Sure(true))
                if !matches!(after, Step::Doubt(..)) =>
            {
                let notes = self.notes();
                if let Some((Method::Timer, outcome)) = notes.counts.get_mut(place) {
                    *outcome = Timer::outcome(notes.age, breaths);
                }
            }
            _ => {}
        }
    }

    /// The screen shows the child who is present, as she has noted it, and only the link's child has a way back.
    pub fn sees_screen(&mut self, phone: &Phone) {
        let round = &phone.round;
        if !round.step().has_child() {
            (self.present, self.is_referral_due) = (None, false);
        } else if round.origin() == Origin::Live {
            assert_eq!(&as_notes(round.visit()), self.notes());
        }
        if let Some(WayBack::Open { address, .. }) = round.way_back() {
            assert!(
                self.present.is_some_and(|child| self.linked.contains(&child)),
                "another child has the way back"
            );
            assert!(address.contains(&["Patient%2F", self.notes().patient.as_ref().unwrap()].concat()));
        }
    }

    /// Every child with a sign or a count has one record, and there is no other.
    pub fn checks(&self, stored: &[Visit]) {
        let mut expected: Vec<&Notes> =
            self.children.iter().filter(|notes| notes.has_sign_or_count).collect();
        let mut found: Vec<Notes> = stored.iter().map(as_notes).collect();
        expected.sort_by_key(|notes| notes.number);
        found.sort_by_key(|notes| notes.number);
        assert_eq!(found.iter().collect::<Vec<_>>(), expected);
    }

    fn meets(&mut self, phone: &Phone, notes: Notes) {
        let number = phone.round.visit().number;
        assert!(self.children.iter().all(|other| other.number != number), "a new child has another's number");
        self.present = Some(self.children.len());
        self.children.push(Notes { number, ..notes });
    }

    fn notes(&mut self) -> &mut Notes {
        &mut self.children[self.present.expect("a child is present")]
    }
}

fn as_notes(visit: &Visit) -> Notes {
    Notes {
        number: visit.number,
        age: visit.age,
        code: visit.code.as_ref().map(|code| code.as_str().to_owned()),
        patient: visit.patient.as_ref().map(|code| code.as_str().to_owned()),
        signs: visit.signs_found().to_vec(),
        counts: visit.counts.iter().map(|count| (count.method, count.outcome)).collect(),
        has_sign_or_count: !visit.is_blank(),
    }
}
