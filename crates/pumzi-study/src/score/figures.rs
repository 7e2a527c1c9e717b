//! The figures for a group of cases. `docs/command.md` defines each by its JSON name.

use pumzi_core::CLOSE;
use pumzi_core::median;
use serde::Serialize;

use super::case::{Case, FAR};
use crate::agreement::Agreement;

/// A figure that cannot be worked out is left out of the JSON.
#[derive(Serialize)]
pub struct Figures {
    cases: usize,
    #[serde(flatten)]
    breathing: Option<Breathing>,
    #[serde(flatten)]
    answers: Option<Answers>,
    #[serde(flatten)]
    margins: Option<Margins>,
    early: usize,
    early_covered: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    clear_s: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    same_class: Option<f64>,
    #[serde(flatten)]
    negatives: Option<Negatives>,
    #[serde(flatten)]
    limits: Option<Limits>,
    unreadable: usize,
    #[serde(skip)]
    pub agreement: Option<Agreement>,
}

#[derive(Clone, Copy, Serialize)]
struct Breathing {
    answered: f64,
    right: f64,
    false_alarms: usize,
}

#[derive(Clone, Copy, Serialize)]
struct Answers {
    within2: f64,
    over5: f64,
    mae: f64,
    minute2: f64,
    minute5: f64,
    median_s: f64,
}

#[derive(Serialize)]
struct Margins {
    covered: f64,
    margin: f64,
}

#[derive(Clone, Copy, Serialize)]
struct Negatives {
    negatives: usize,
    false_rates: usize,
}

#[derive(Serialize)]
struct Limits {
    bias: f64,
    loa_low: f64,
    loa_high: f64,
}

impl Figures {
    pub fn of<'a>(cases: impl Iterator<Item = &'a Case>) -> Self {
        let (breathing, negatives): (Vec<&Case>, Vec<&Case>) = cases.partition(|case| case.whole.is_some());
        let each = |value: fn(&Case) -> Option<f64>| {
            breathing.iter().filter_map(|case| value(case)).collect::<Vec<_>>()
        };
        let (errors, gaps) = (each(|case| Some((case.rate? - case.reference?).abs())), each(Case::gap));
        let close = |values: &[f64]| values.iter().filter(|&&value| value <= CLOSE).count() as f64;
        let far = |values: &[f64]| values.iter().filter(|&&value| value > FAR).count() as f64;
        let (cases, answers) = (breathing.len() as f64, errors.len() as f64);
        let classes: Vec<bool> = breathing.iter().filter_map(|case| case.has_same_class()).collect();
        let early: Vec<bool> =
            breathing.iter().filter(|case| case.is_early()).filter_map(|case| case.is_covered()).collect();
        let missed_early = early.iter().filter(|&&is_covered| !is_covered).count();
        let agreement = Agreement::of(&breathing.iter().filter_map(|case| case.pair()).collect::<Vec<_>>());
        Self {
            cases: breathing.len(),
            breathing: (!breathing.is_empty()).then(|| Breathing {
                answered: answers / cases,
                right: close(&errors) / cases,
                false_alarms: breathing.iter().filter(|case| case.is_false_alarm()).count(),
            }),
            answers: median(&mut each(|case| case.seconds)).map(|median_s| Answers {
                within2: close(&errors) / answers,
                over5: far(&errors) / answers,
                mae: errors.iter().sum::<f64>() / answers,
                minute2: close(&gaps) / answers,
                minute5: far(&gaps) / answers,
                median_s,
            }),
            margins: median(&mut each(|case| case.margin)).map(|margin| Margins {
                covered: breathing.iter().filter(|case| case.is_covered() == Some(true)).count() as f64
                    / answers,
                margin,
            }),
            early: early.len(),
            early_covered: 1.0 - missed_early as f64 / early.len().max(1) as f64,
            clear_s: median(&mut each(|case| case.seconds.filter(|_| case.is_clear()))),
            same_class: (!classes.is_empty())
                .then(|| classes.iter().filter(|&&is_same| is_same).count() as f64 / classes.len() as f64),
            negatives: (!negatives.is_empty()).then(|| Negatives {
                negatives: negatives.len(),
                false_rates: negatives.iter().filter(|case| case.is_false_rate()).count(),
            }),
            limits: agreement.map(|found| Limits {
                bias: found.bias.value,
                loa_low: found.loa_low.value,
                loa_high: found.loa_high.value,
            }),
            unreadable: breathing.iter().chain(&negatives).filter(|case| case.error.is_some()).count(),
            agreement,
        }
    }

    /// The Bland-Altman figures, as a sentence.
    pub fn limits(&self) -> Option<String> {
        let (found, Limits { bias, loa_low, loa_high }) = self.agreement.zip(self.limits.as_ref())?;
        let caution = if found.is_too_few() { ", too few to rely on" } else { "" };
        Some(format!(
            "Against the full minute: bias {bias:.1}, limits of agreement {loa_low:.1} to {loa_high:.1} a minute \
             ({} answers{caution}).",
            found.pairs
        ))
    }
}

/// A column of the table for people.
pub struct Headline {
    pub title: &'static str,
    pub meaning: &'static str,
    value: fn(&Figures) -> Option<String>,
}

impl Headline {
    pub fn cell(&self, figures: &Figures) -> String {
        (self.value)(figures).unwrap_or("-".into())
    }
}

pub const HEADLINES: [Headline; 9] = [
    Headline {
        title: "cases",
        meaning: "Recordings of breathing that have a reference.",
        value: |all| Some(all.cases.to_string()),
    },
    Headline {
        title: "answered",
        meaning: "The share of them that got a rate.",
        value: |all| percent(all.breathing?.answered),
    },
    Headline {
        title: "stretch ±2",
        meaning: "Answers within 2 a minute of the marks over the same seconds, or of the full minute where there are no marks.",
        value: |all| percent(all.answers?.within2),
    },
    Headline {
        title: "minute ±2",
        meaning: "Answers within 2 a minute of the whole recording's rate, as a study compares with a full minute.",
        value: |all| percent(all.answers?.minute2),
    },
    Headline {
        title: "minute >5",
        meaning: "Answers more than 5 a minute from that rate.",
        value: |all| percent(all.answers?.minute5),
    },
    Headline {
        title: "same class",
        meaning: "Answers that agree on fast or not fast, where the reference is more than 2 from the cut-off.",
        value: |all| percent(all.same_class?),
    },
    Headline {
        title: "false rates",
        meaning: "Rates given, with or without a warning, among recordings in which no child breathes.",
        value: |all| all.negatives.map(|found| format!("{} of {}", found.false_rates, found.negatives)),
    },
    Headline {
        title: "false alerts",
        meaning: "Alerts or warnings about breathing that is plainly in range.",
        value: |all| Some(all.breathing?.false_alarms.to_string()),
    },
    Headline {
        title: "time",
        meaning: "The median time to an answer.",
        value: |all| Some(format!("{:.1} s", all.answers?.median_s)),
    },
];

/// A share that is not quite all or none is never rounded to look so.
fn percent(share: f64) -> Option<String> {
    let whole = (100.0 * share).round();
    Some(format!("{}%", if share > 0.0 && share < 1.0 { whole.clamp(1.0, 99.0) } else { whole }))
}
