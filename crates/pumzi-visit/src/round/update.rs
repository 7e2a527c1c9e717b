//! What each event does on each screen.

use pumzi_core::{Method, Outcome, Refusal};
use pumzi_records::{Action, Change, Code};

use super::Round;
use super::counting::Leaving;
use crate::event::{Context, Effect, Event};
use crate::measurement::{Measurement, Origin};
use crate::profile::Profile;
use crate::step::{Keyed, Step};

impl Round {
    /// The only way that a round changes. The page carries out the effects, in order.
    pub fn update(&mut self, event: Event, now: Context) -> Vec<Effect> {
        let (from, shown) = (self.step(), self.outline());
        self.now = now;
        let learnt = self.learn_method(&event);
        // Only the end of a count chimes.
        let sound =
            self.apply(event).filter(|sound| *sound == Effect::Alert || matches!(from, Step::Counting(..)));
        self.tidy();

        let phone = match (from, self.step()) {
            (from, to) if from == to => None,
            (_, Step::Counting(..)) => Some(Effect::HoldPhone),
            (Step::Counting(..), _) => Some(Effect::ReleasePhone),
            _ => None,
        };
        let is_changed = !matches!(from, Step::Counting(..) | Step::Signs) && self.outline() != shown;
        let draw = (self.step() != from || (is_changed && from.has_child())).then_some(Effect::Draw);
        let forms = Some(self.forms_text()).filter(|forms| *forms != self.setup.forms);
        let forms = forms.inspect(|forms| self.setup.forms.clone_from(forms)).map(Effect::KeepForms);
        [phone, sound, draw, learnt, forms, self.outbox.send().map(Effect::Save)]
            .into_iter()
            .flatten()
            .collect()
    }

    /// What a screen is built around. A code that is being typed is no part of it.
    fn outline(&self) -> impl PartialEq + use<> {
        let visit = self.visit();
        (
            visit.number,
            visit.age,
            visit.follows,
            visit.counts.len(),
            visit.rate(),
            visit.verdict(),
            visit.must_refer(),
            self.protocol().clone(),
        )
    }

    fn learn_method(&mut self, event: &Event) -> Option<Effect> {
        let Event::Counted(Origin::Live, Measurement { method, outcome: Outcome::Counted(_), .. }) = *event
        else {
            return None;
        };
        (!self.setup.familiar.contains(&method)).then(|| self.setup.familiar.push(method))?;
        Some(Effect::Learnt(method))
    }

    /// It returns the sound to make, if there is one.
    fn apply(&mut self, event: Event) -> Option<Effect> {
        match event {
            Event::Resume => {
                self.outbox.is_due = true;
                self.leave_if_forgotten();
            }
            Event::Saved(text, result) => self.outbox.settle(&text, result),
            Event::Loaded(visits) => {
                for visit in visits {
                    let is_on_show = visit.number == self.visit.number;
                    if is_on_show || self.setup.profile.owns(&visit) {
                        self.learn(visit);
                    }
                }
                self.recognise_patient();
            }
            Event::Show(visit) => {
                let number = visit.number;
                self.learn(*visit);
                return self.apply(Event::Reopen(number));
            }
            Event::SetUp(profile) => self.next_profile = Some(profile),
            Event::LastId(id) => self.last_id = id.max(std::mem::take(&mut self.last_id)),
            Event::Deleted(number) => self.forget(number)?,
            Event::Hidden => {
                let Step::Counting(method, _) = self.step() else { return None };
                self.finish(&Measurement::new(method, Outcome::Refused(Refusal::Interrupted)));
            }
            event => {
                self.touch();
                return self.apply_touch(event);
            }
        }
        None
    }

    fn apply_touch(&mut self, event: Event) -> Option<Effect> {
        use Step::*;
        let (step, is_live) = (self.step(), self.stand_in.is_none());
        match (step, event) {
            // Whose visit it is
            (Home, event @ (Event::ChooseAge(_) | Event::AskBirthDate | Event::OpenSigns)) => {
                self.new_child();
                match event {
                    Event::ChooseAge(age) => self.choose_age(age),
                    Event::AskBirthDate => self.trail.push(BirthDate),
                    _ => self.trail.push(Signs),
                }
            }
            (Home, Event::Begin(Origin::Example)) => self.begin(Method::Motion, Origin::Example, false),
            (Home | Aside(_), Event::Open(aside)) if step != Aside(aside) => self.trail.push(Aside(aside)),
            (Home | Aside(_), Event::Reopen(number)) => self.reopen(number)?,
            (Home | Summary, Event::FollowUp(number)) => self.follow_up(number)?,
            (Home, Event::NextChild) => {}
            (_, Event::NextChild) => self.leave(Leaving::NextChild, false),
            (Age, Event::AskBirthDate) => self.trail.push(BirthDate),
            (Age | BirthDate, Event::ChooseAge(age)) => self.choose_age(age),

            // What is found today belongs to today's visit, and not to an old one that is looked at.
            (_, Event::OpenSigns | Event::Done(_) | Event::CannotRepeat)
                if !self.is_current(self.visit()) => {}

            // Counting
            (Start(_), Event::FullMinute(is_on)) => self.full_minute = is_on,
            (Start(method), Event::Begin(origin))
                if origin != Origin::Live || self.protocol().allows(method) =>
            {
                self.begin(method, origin, false)
            }
            (Start(_) | Obstacle(_) | Answer, Event::ChooseMethod(method)) => self.count_again(Some(method)),
            (Answer | Summary, Event::CountAgain) => self.count_again(None),
            (Counting(Method::Tap, _), Event::TapInstead) => {}
            (Start(_) | Counting(..) | Obstacle(_) | Answer, Event::TapInstead) => {
                let may_tap = self.may_tap();
                self.count_again((!may_tap).then_some(Method::Timer));
                if may_tap && matches!(self.step(), Start(_)) {
                    self.begin(Method::Tap, Origin::Live, false);
                }
            }
            (Answer, Event::KeepTapping) if self.may_keep_tapping() => {
                self.begin(Method::Tap, Origin::Live, true)
            }
            (Counting(..), Event::Breath) => self.run.as_mut()?.has_work = true,
            (Counting(method, _), Event::Blocked) => self.trail.replace(Obstacle(method)),
            // A recording says for itself how it was made.
            (Counting(method, running), Event::Counted(origin, measured))
                if origin == running && (measured.method == method || origin == Origin::File) =>
            {
                return Some(self.finish(&measured));
            }
            (Counting(Method::Sensor, Origin::Live), Event::Minute(measured)) => {
                return self.add_minute(&measured);
            }
            (Counting(Method::Sensor, Origin::Live), Event::Enough) => return self.end_minutes(),
            (Counting(Method::Timer, _), Event::MinuteOver(timer)) => return Some(self.end_minute(&timer)),
            (Gaps, Event::Paused(has_paused)) => return self.answer_gaps(has_paused),
            (_, Event::Stop(is_sure)) => {
                let leaving = self.run.as_mut()?.leaving.take().filter(|_| is_sure)?;
                self.leave(leaving, true);
            }

            // Numbers
            (Keypad(keyed), Event::Entered(breaths)) if self.is_doubtful(breaths) => {
                self.trail.replace(Doubt(keyed, breaths));
            }
            (Keypad(keyed), Event::Entered(breaths)) => return self.take_number(keyed, Some(breaths)),
            (Keypad(keyed), Event::NoReference) => return self.take_number(keyed, None),
            (Doubt(keyed, breaths), Event::Sure(true)) if Self::is_possible(breaths) => {
                return self.take_number(keyed, Some(breaths));
            }
            (Doubt(keyed, _), Event::Sure(false) | Event::Back) => self.trail.replace(Keypad(keyed)),

            // The answer, and what follows it
            (Answer, Event::Confirm(matches))
                if self.visit().latest()?.rate().is_some() && !self.awaits_taps() =>
            {
                self.change(Change::Confirm(self.visit().counts.len() - 1, matches));
                if matches {
                    self.trail.go_to(Signs);
                } else {
                    // A rate that was turned down is nothing to go back to.
                    self.trail.replace(Summary);
                    self.count_again(None);
                }
            }
            (Answer | Summary, Event::CannotRepeat) if self.visit().awaits_second_count() => {
                self.change(Change::CannotRepeat);
                if step == Answer {
                    self.trail.go_to(Signs);
                }
            }
            (Age | Start(_) | Obstacle(_) | Answer | Summary, Event::OpenSigns) => self.trail.push(Signs),
            (Signs, Event::Sign(sign, is_found)) => {
                self.change(Change::Sign(sign, is_found));
                self.is_referral_due = self.visit().must_refer();
            }
            (Signs, Event::SignsChecked) => self.leave_signs(),
            (Age | Start(_) | Obstacle(_) | Answer | Signs | Details, Event::OpenSummary)
                if !self.visit().is_blank() =>
            {
                self.trail.go_to(Summary);
            }
            (Summary, Event::Done(action)) if !self.visit().must_refer() => self.change(Change::Done(action)),
            (Summary, Event::OpenNote) => {
                if self.visit().action() != Some(Action::Referred) {
                    self.change(Change::Done(Some(Action::Referred)));
                }
                self.trail.push(Note);
            }
            (Answer | Summary | Note, Event::Handed(has_gone)) => self.hand_over(has_gone)?,

            // Putting it right
            (Start(_) | Obstacle(_) | Answer | Signs | Summary | Note, Event::OpenDetails) if is_live => {
                self.trail.go_to(Details);
            }
            (Details | Note, Event::AskAge) if is_live => self.trail.push(Age),
            (Details | Answer, Event::Key(keyed @ (Keyed::Correction(_) | Keyed::Reference(_)))) => {
                self.trail.push(Keypad(keyed));
            }
            (Answer | Summary | Details, Event::Code(text)) => {
                // The caller's own spelling of its patient is kept, however the worker types it.
                let code = Code::typed(&text);
                let patient = self.visit().patient.clone().filter(|id| Code::typed(id.as_str()) == code);
                self.change(Change::Code(patient.or(code)));
            }

            (_, Event::Back) => self.leave(Leaving::Back, false),
            (_, Event::PhoneBack) => self.leave(Leaving::Back, self.is_asking_to_stop()),
            (_, Event::Forward) => self.trail.forward(),
            _ => {}
        }
        None
    }

    /// What holds after any event.
    pub(super) fn tidy(&mut self) {
        // However the danger signs are left, a child who has one gets "refer now".
        if self.is_referral_due && !matches!(self.step(), Step::Signs | Step::Summary) {
            self.trail.go_to(Step::Summary);
        }
        self.is_referral_due &= self.step() != Step::Summary;
        if !self.step().is_running() {
            self.run = None;
        }
        if matches!(self.step(), Step::Start(_)) {
            self.stand_in = None;
        }
        // Nothing of one child is left for the next.
        let visit = self.visit();
        let is_someone =
            !visit.is_blank() || visit.has_age() || visit.code.is_some() || visit.follows.is_some();
        if !self.step().has_child() && (is_someone || self.is_linked_and_blank()) {
            self.new_child();
            self.trail.replace(self.step());
        }
        if self.visit.is_blank()
            && self.run.is_none()
            && let Some(profile) = self.next_profile.take()
        {
            self.take_up(*profile);
        }
    }

    /// A start screen that is on show must not go on offering a method that the new rules leave out.
    fn take_up(&mut self, profile: Profile) {
        self.setup.profile = profile;
        if matches!(self.step(), Step::Start(method) if !self.protocol().allows(method))
            && !self.methods().is_empty()
        {
            self.trail.replace(Step::Start(self.first_method()));
        }
    }

    /// An age that was put right leads back to where that was asked for, and any other on to the count.
    fn choose_age(&mut self, age: pumzi_core::Age) {
        self.change(Change::Age(age));
        if self.step() == Step::BirthDate {
            self.trail.back(false);
        }
        match self.trail.previous() {
            Some(Step::Details | Step::Note) => self.trail.back(false),
            _ => self.trail.push(Step::Start(self.first_method())),
        }
    }

    /// Before a count, "none of these" leads to it. The signs follow its result all the same.
    fn leave_signs(&mut self) {
        let visit = self.visit();
        let is_on_the_way =
            matches!(self.trail.previous(), Some(Step::Age | Step::Start(_) | Step::Obstacle(_)));
        if visit.must_refer() {
            self.trail.go_to(Step::Summary);
        } else if is_on_the_way || visit.is_blank() {
            self.trail.back(false);
        } else if visit.counts.is_empty() && self.is_current(visit) {
            self.count_again(None);
        } else {
            self.change(Change::SignsChecked);
            self.trail.go_to(Step::Summary);
        }
    }

    /// A count that holds work asks first, unless the worker `insists`.
    fn leave(&mut self, leaving: Leaving, insists: bool) {
        let step = self.step();
        let is_links_first = self.depth() == 0 && step != Step::Age && self.is_linked_and_blank();
        match &mut self.run {
            Some(run) if run.has_work && !insists => run.leaving = Some(leaving),
            _ if leaving == Leaving::NextChild => {
                if self.stand_in.is_none() {
                    self.set_aside();
                }
                self.next_child();
            }
            _ if is_links_first => self.trail.replace(Step::Age),
            run => {
                let is_over = run.is_some() || self.stand_in.is_some();
                self.trail
                    .back(!is_over && !matches!(step, Step::Obstacle(_) | Step::Keypad(_) | Step::Doubt(..)));
            }
        }
    }
}
