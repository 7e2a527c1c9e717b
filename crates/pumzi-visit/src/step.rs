//! The screens, and the trail of them that Back retraces.

use pumzi_core::{BreathsPerMinute, Method};
use serde::{Deserialize, Serialize};

use crate::measurement::Origin;

/// A screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    /// The first screen, where no visit is open: who waits or is due, and a new child's age.
    Home,
    /// A screen that is about no child.
    Aside(Aside),
    /// The age of the child whose visit is open.
    Age,
    /// The same, from a birth date.
    BirthDate,
    /// How to count by a method.
    Start(Method),
    /// A running count.
    Counting(Method, Origin),
    /// The timer's taps had gaps, and the worker says why.
    Gaps,
    /// A number is entered.
    Keypad(Keyed),
    /// That number is an alarm or a slip of the finger, and she is asked which.
    Doubt(Keyed, BreathsPerMinute),
    /// The count could not run, as when a permission is denied.
    Obstacle(Method),
    /// The rate or the refusal.
    Answer,
    /// The danger signs.
    Signs,
    /// Refer now, count again, or the verdict; and what was done.
    Summary,
    /// The referral note.
    Note,
    /// What can be put right.
    Details,
}

/// What a keypad's number is for. A count is named by its place in the visit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Keyed {
    /// The timer's minute, which has just ended.
    Minute,
    /// In a paired count, the supervisor's number, before she can see the app's.
    Paired,
    /// The right number for an earlier minute.
    Correction(usize),
    /// The right reference for an earlier count.
    Reference(usize),
}

/// A screen that is off the worker's path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Aside {
    /// A page of the picture guide, from 0.
    Guide(usize),
    /// The language picker.
    Language,
    /// The children seen on this phone.
    History,
    /// The menu of the other pages.
    More,
    /// What Pumzi is.
    About,
}

impl Step {
    /// Whether a child's visit is open on it.
    pub fn has_child(self) -> bool {
        !matches!(self, Self::Home | Self::Aside(_))
    }

    /// Whether a count has begun and has no answer yet.
    pub(crate) fn is_running(self) -> bool {
        matches!(
            self,
            Self::Counting(..) | Self::Gaps | Self::Keypad(Keyed::Minute) | Self::Doubt(Keyed::Minute, _)
        )
    }
}

/// Where the worker is, and how she came there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trail {
    behind: Vec<Step>,
    pub step: Step,
    /// The steps that Back has left and Forward may return to, the nearest last.
    ahead: Vec<Step>,
}

impl Trail {
    pub fn at(step: Step) -> Self {
        Self { behind: Vec::new(), step, ahead: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.behind.len()
    }

    pub fn previous(&self) -> Option<Step> {
        self.behind.last().copied()
    }

    pub fn push(&mut self, step: Step) {
        self.behind.push(self.step);
        self.replace(step);
    }

    pub fn replace(&mut self, step: Step) {
        self.step = step;
        self.ahead.clear();
    }

    /// Makes Back lead straight to the first screen.
    pub fn cut_short(&mut self) {
        self.behind = vec![Step::Home];
    }

    /// From a link's first screen, the way back is to the app's.
    pub fn back(&mut self, may_return: bool) {
        match self.behind.pop() {
            Some(step) if may_return => self.ahead.push(std::mem::replace(&mut self.step, step)),
            step => self.replace(step.unwrap_or(Step::Home)),
        }
    }

    pub fn forward(&mut self) {
        if let Some(step) = self.ahead.pop() {
            self.behind.push(std::mem::replace(&mut self.step, step));
        }
    }

    /// Goes back to the nearest screen that is wanted, which may be this one. It says whether there was one.
    pub fn rewind(&mut self, is_wanted: impl Fn(Step) -> bool) -> bool {
        let is_there = self.behind.iter().chain([&self.step]).any(|&step| is_wanted(step));
        while is_there && !is_wanted(self.step) {
            self.back(false);
        }
        is_there
    }

    /// Goes back to a screen if it lies behind, so that the trail never holds a circle, and else on to it.
    pub fn go_to(&mut self, step: Step) {
        if !self.rewind(|other| other == step) {
            self.push(step);
        }
    }
}
