//! What a programme has set for its workers' visits. The cut-offs and the general danger signs are not its to set.

use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Age, Method, Verdict};
use serde::{Deserialize, Serialize};

use crate::format::from_json;
use crate::{Action, Visit};

/// The part of a programme's file that the counter follows. The default is Pumzi with no file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Protocol {
    /// The programme's name.
    pub name: String,
    /// What fast breathing calls for, at the ages for which the programme says.
    pub fast: Vec<(AgeBand, Action)>,
    /// Its own words.
    pub advice: Vec<OwnAdvice>,
    /// After how many days a child who breathed fast is due back, if not the usual.
    pub follow_up_days: Option<u8>,
    /// The signs that are not asked about from 2 months on.
    pub signs_left_out: Vec<DangerSign>,
    /// The methods that may not be used.
    pub methods_left_out: Vec<Method>,
    /// Whether every count takes a full minute.
    pub full_minute: bool,
}

/// Something that a programme tells its workers to do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct OwnAdvice {
    /// The class that it follows, or `None` for a danger sign or an emergency.
    pub after: Option<Verdict>,
    /// The ages that it is for. With none it is for every child.
    pub ages: Vec<AgeBand>,
    /// The name of one of Pumzi's pictures.
    pub picture: String,
    /// Each language's code and text. The first serves where the worker's own is missing.
    pub texts: Vec<(String, String)>,
}

impl Protocol {
    /// The signs that every programme checks for.
    pub const GENERAL_SIGNS: [DangerSign; 4] = [
        DangerSign::Convulsions,
        DangerSign::Lethargic,
        DangerSign::NotFeeding,
        DangerSign::VomitsEverything,
    ];

    /// Reads the first line of a programme as a phone stores it.
    pub fn from_stored(text: &str) -> Option<Self> {
        from_json(text.lines().next()?)
    }

    /// Whether a method may be used.
    pub fn allows(&self, method: Method) -> bool {
        !self.methods_left_out.contains(&method)
    }

    /// Whether a sign is checked for, at an age that may not be known yet. A young infant's signs all stay.
    pub fn asks(&self, sign: DangerSign, age: Option<Age>) -> bool {
        let young = Age::Band(AgeBand::YoungInfant);
        let is_kept = age.is_none_or(Age::is_young_infant) && DangerSign::for_age(young).contains(&sign);
        is_kept || !self.signs_left_out.contains(&sign)
    }

    /// What fast breathing calls for at this age, if the programme says.
    pub fn fast_means(&self, band: AgeBand) -> Option<Action> {
        self.fast.iter().find(|(other, _)| *other == band).map(|&(_, action)| action)
    }

    /// What this child's breathing calls for, if it is fast and the programme says.
    pub fn calls_for(&self, visit: &Visit) -> Option<Action> {
        self.fast_means(visit.age.band().filter(|_| visit.verdict() == Some(Verdict::Fast))?)
    }

    /// The advice for this child. That for a class waits for the danger signs, and gives way to any danger.
    pub fn advice_for<'a>(&'a self, visit: &'a Visit) -> impl Iterator<Item = &'a OwnAdvice> {
        self.advice.iter().filter(|advice| {
            let is_due = match advice.after {
                None => visit.is_in_danger(),
                class => !visit.is_in_danger() && visit.checked_signs().is_some() && visit.verdict() == class,
            };
            is_due
                && (advice.ages.is_empty()
                    || visit.age.band().is_some_and(|band| advice.ages.contains(&band)))
        })
    }
}

impl OwnAdvice {
    /// Its text in this language, or else in the programme's first.
    pub fn text(&self, language: &str) -> &str {
        let own = self.texts.iter().find(|(code, _)| code == language);
        own.or(self.texts.first()).map_or("", |(_, text)| text)
    }
}
