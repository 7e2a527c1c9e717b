//! The WHO (IMCI) rules for fast breathing. Screens, exports and the command all ask here.

use serde::{Deserialize, Serialize};

use crate::{BreathsPerMinute, Method, Reading, Refusal};

/// The length of WHO's standard count.
pub const MINUTE_S: f64 = 60.0;
/// Breathing that stops for this long is an apnoea.
pub(crate) const APNOEA_S: f64 = 20.0;

/// What is known of the child's age. The three pictures give a band; a link or a flag gives months.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Age {
    /// Completed months.
    Months(u16),
    /// Only the band is known.
    Band(AgeBand),
    /// Five years or older, or not known.
    #[default]
    Unknown,
}

impl Age {
    /// The completed months, if they are known.
    pub fn months(self) -> Option<u16> {
        if let Self::Months(months) = self { Some(months) } else { None }
    }

    /// The WHO band, or `None` where no cut-off applies.
    pub fn band(self) -> Option<AgeBand> {
        match self {
            Self::Months(0..2) => Some(AgeBand::YoungInfant),
            Self::Months(2..12) => Some(AgeBand::Infant),
            Self::Months(12..60) => Some(AgeBand::Child),
            Self::Band(band) => Some(band),
            Self::Months(_) | Self::Unknown => None,
        }
    }

    /// The lowest rate that is fast at this age.
    pub fn cut_off(self) -> Option<BreathsPerMinute> {
        self.band().map(AgeBand::cut_off)
    }

    /// Whether every rate within `margin` of this unrounded one is shown on the same side of the cut-off.
    pub fn is_clear_of_cut_off(self, rate: f64, margin: f64) -> bool {
        self.cut_off().is_none_or(|cut| (rate - (f64::from(cut.0) - 0.5)).abs() > margin)
    }

    /// Whether the child is under 2 months.
    pub fn is_young_infant(self) -> bool {
        self.band() == Some(AgeBand::YoungInfant)
    }
}

named! {
    /// The ages that share a cut-off.
    pub enum AgeBand {
        /// Under 2 months.
        YoungInfant = "under-2-months",
        /// From 2 to under 12 months.
        Infant = "2-11-months",
        /// From 12 to under 60 months.
        Child = "12-59-months",
    }
}

impl AgeBand {
    /// The lowest rate that is fast in this band.
    pub fn cut_off(self) -> BreathsPerMinute {
        BreathsPerMinute(match self {
            Self::YoungInfant => 60,
            Self::Infant => 50,
            Self::Child => 40,
        })
    }
}

named! {
    /// What a rate means at an age. There is no "normal": a slow count rules nothing out.
    pub enum Verdict {
        /// At or above the cut-off.
        Fast = "fast",
        /// Below the cut-off.
        NotFast = "not-fast",
        /// A young infant's first count was fast; a second one decides.
        CountAgain = "count-again",
        /// No cut-off applies.
        None = "none",
    }
}

/// Where a young infant's second count stands. Other ages have no second count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Repeat {
    /// Not asked for, or not yet taken.
    #[default]
    NotTaken,
    /// Taken, with this rate.
    Counted(BreathsPerMinute),
    /// The child cannot be counted again, so the first count stands.
    Impossible,
    /// A danger sign is present, so referral must not wait for it.
    Waived,
}

/// Classes a count. The cut-off itself is fast, and a second count replaces the first: no averaging.
pub fn classify(age: Age, first: BreathsPerMinute, repeat: Repeat) -> Verdict {
    let Some(cut_off) = age.cut_off() else { return Verdict::None };
    let deciding = match repeat {
        _ if !age.is_young_infant() || first < cut_off => first,
        Repeat::NotTaken => return Verdict::CountAgain,
        Repeat::Counted(second) => second,
        Repeat::Impossible | Repeat::Waived => first,
    };
    if deciding >= cut_off { Verdict::Fast } else { Verdict::NotFast }
}

named! {
    /// What stands beside a verdict without changing it.
    pub enum Warning {
        /// Slow for the age. It is an alert: look at the child now, and check the danger signs.
        TooSlow = "too-slow",
        /// Above the range, which only a person's count can be. It is an alert too.
        TooFast = "too-fast",
        /// This may be the breathing of the carer, or of whoever holds the phone. It is a question, not an alert.
        AdultPace = "adult-pace",
    }
}

impl Reading {
    /// The reading, unless it is out of range: 15 to 120 with a child's age, and from 6 without.
    pub fn in_range(self, age: Age) -> Result<Self, Refusal> {
        let slowest = if age.band().is_some() { 15 } else { 6 };
        match self.shown().0 {
            shown if shown < slowest => Err(Refusal::TooSlow),
            121.. => Err(Refusal::TooFast),
            _ => Ok(self),
        }
    }
}

/// The warning for a shown rate. IMCI has no lower limit: under 2 months this one is the rate at which Ethiopia's
/// health workers refer, and after that it is about the 1st centile of well children asleep.
pub fn warning(age: Age, method: Method, shown: BreathsPerMinute) -> Option<Warning> {
    let slowest = match age.band() {
        Some(AgeBand::YoungInfant) => 31,
        Some(AgeBand::Infant) => 20,
        Some(AgeBand::Child) => 15,
        None => 6,
    };
    match shown.0 {
        rate if rate < slowest || is_refused_as_slow(age, method, shown) => Some(Warning::TooSlow),
        _ if may_be_an_adult_s(age, method, shown) => Some(Warning::AdultPace),
        121.. => Some(Warning::TooFast),
        _ => None,
    }
}

/// Whether a rate may be that of the carer, or of whoever holds the phone: 22 or less, by motion or camera.
pub(crate) fn may_be_an_adult_s(age: Age, method: Method, shown: BreathsPerMinute) -> bool {
    age.band().is_some() && matches!(method, Method::Motion | Method::Camera) && shown.0 <= 22
}

/// Under a year an adult's pace gets no number: either it is not the child's, or the child is in danger.
pub(crate) fn is_refused_as_slow(age: Age, method: Method, shown: BreathsPerMinute) -> bool {
    may_be_an_adult_s(age, method, shown) && age.band() != Some(AgeBand::Child)
}

named! {
    /// A sign that means "refer now", whatever the rate.
    pub enum DangerSign {
        /// Fits in this illness, seen or reported.
        Convulsions = "convulsions",
        /// Lethargic or unconscious; in a young infant, moving only when stimulated or not at all.
        Lethargic = "lethargic",
        /// Cannot drink or breastfeed; in a young infant, feeding poorly.
        NotFeeding = "not-feeding",
        /// Vomits everything.
        VomitsEverything = "vomits-everything",
        /// A harsh noise on breathing in while calm.
        Stridor = "stridor",
        /// The lower ribs pull in on breathing in. In a young infant only severe indrawing counts.
        ChestIndrawing = "chest-indrawing",
        /// A young infant has a fever or is cold to the touch.
        FeverOrCold = "fever-or-cold",
        /// A cough of 14 days or more, which community case management refers.
        LongCough = "long-cough",
    }
}

impl DangerSign {
    /// The signs to ask about and look for at this age.
    pub fn for_age(age: Age) -> &'static [Self] {
        use DangerSign::*;
        if age.is_young_infant() {
            &[NotFeeding, Convulsions, ChestIndrawing, FeverOrCold, Lethargic]
        } else {
            &[NotFeeding, Convulsions, ChestIndrawing, VomitsEverything, Lethargic, Stridor, LongCough]
        }
    }

    /// Whether the carer is asked about it, since it may not show at the visit.
    pub fn is_asked(self) -> bool {
        matches!(self, Self::Convulsions | Self::NotFeeding | Self::VomitsEverything | Self::LongCough)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_edge_of_the_warnings() {
        use Warning::{AdultPace, TooFast, TooSlow};
        // Months, the rate, the warning by motion or camera, and by any other method.
        for (months, shown, sensed, other) in [
            (1, 16, Some(TooSlow), Some(TooSlow)),
            (1, 30, Some(TooSlow), Some(TooSlow)),
            (1, 31, None, None),
            (2, 19, Some(TooSlow), Some(TooSlow)),
            (2, 20, Some(TooSlow), None),
            (11, 22, Some(TooSlow), None),
            (11, 23, None, None),
            (12, 14, Some(TooSlow), Some(TooSlow)),
            (12, 15, Some(AdultPace), None),
            (59, 22, Some(AdultPace), None),
            (59, 23, None, None),
            (59, 120, None, None),
            (59, 121, Some(TooFast), Some(TooFast)),
            (60, 5, Some(TooSlow), Some(TooSlow)),
            (60, 6, None, None),
            (60, 20, None, None),
        ] {
            for &method in Method::ALL {
                let expected =
                    if [Method::Motion, Method::Camera].contains(&method) { sensed } else { other };
                let found = warning(Age::Months(months), method, BreathsPerMinute(shown));
                assert_eq!(found, expected, "{months} months, {shown}/min, {method:?}");
            }
        }
    }

    #[test]
    fn every_row_of_the_clinical_table() {
        use Repeat::{Impossible, NotTaken, Waived};
        use Verdict::{CountAgain, Fast, NotFast};
        let second = |rate| Repeat::Counted(BreathsPerMinute(rate));
        let rows: [(&[u16], f64, Repeat, Verdict); 16] = [
            (&[0, 1], 59.0, NotTaken, NotFast),
            (&[0, 1], 60.0, NotTaken, CountAgain),
            (&[1], 60.0, second(60), Fast),
            (&[1], 75.0, second(59), NotFast),
            (&[1], 60.0, Impossible, Fast),
            (&[1], 60.0, Waived, Fast),
            (&[1], 55.0, NotTaken, NotFast),
            (&[2, 11], 49.0, NotTaken, NotFast),
            (&[2, 11], 50.0, NotTaken, Fast),
            (&[2], 60.0, NotTaken, Fast),
            (&[11], 40.0, NotTaken, NotFast),
            (&[12, 59], 39.0, NotTaken, NotFast),
            (&[12, 59], 40.0, NotTaken, Fast),
            (&[12], 39.4, NotTaken, NotFast),
            (&[12], 39.5, NotTaken, Fast),
            (&[60, 400], 90.0, NotTaken, Verdict::None),
        ];
        for (ages, rate, repeat, expected) in rows {
            for &months in ages {
                let verdict = classify(Age::Months(months), BreathsPerMinute::round(rate), repeat);
                assert_eq!(verdict, expected, "{months} months, {rate}/min, {repeat:?}");
            }
        }
        assert_eq!(classify(Age::Unknown, BreathsPerMinute(90), NotTaken), Verdict::None);
    }
}
