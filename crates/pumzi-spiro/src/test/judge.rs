//! Which blows count, by the standard's table of what FEV1 and FVC each need.

use serde::Serialize;

use super::Test;
use super::grade::is_repeatable;
use crate::{Blow, Fault};

/// How far one value of one blow can be trusted, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Standing {
    /// Never reported.
    Rejected,
    /// Reported only when no blow is acceptable.
    Usable,
    /// Meets the standard.
    Acceptable,
}

/// The standard's judgement of one blow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Judgement {
    /// The standing of its FEV1.
    pub fev1: Standing,
    /// The standing of its FEV0.75.
    pub fev0_75: Standing,
    /// The standing of its FVC.
    pub fvc: Standing,
    /// The one thing to do differently, if any.
    pub advice: Option<Fault>,
}

impl Blow {
    /// The judgement of this blow alone, with no other to compare it with.
    pub fn judge(&self, is_young_child: bool) -> Judgement {
        self.judge_excusing(is_young_child, false)
    }

    /// `repeats`: its FVC is as large as the others, which ends a blow as well as a plateau does.
    fn judge_excusing(&self, is_young_child: bool, repeats: bool) -> Judgement {
        use Standing::{Acceptable, Rejected, Usable};
        let unless = |is_spoiled: bool, standing| if is_spoiled { Rejected } else { standing };
        let (is_cut, is_clean) = (self.cut_in_first_second, self.is_clean_to_0_75);
        let is_too_brief = is_cut && !(is_young_child && is_clean);
        let early = unless(!is_clean, Acceptable);
        let mut judgement =
            Judgement { fev1: Acceptable, fev0_75: Acceptable, fvc: Acceptable, advice: None };
        for &fault in &self.faults {
            let (fev1, fev0_75, fvc) = match fault {
                Fault::EarlyStop if repeats && !is_cut => continue,
                Fault::EarlyStop if repeats && !is_too_brief => (Rejected, Acceptable, Acceptable),
                Fault::SlowStart | Fault::ZeroMoved | Fault::StartMissing => (Rejected, Rejected, Rejected),
                Fault::ClosedGlottis | Fault::SecondBreath | Fault::EarlyStop => {
                    (unless(is_cut, Acceptable), early, unless(is_too_brief, Usable))
                }
                Fault::Cough => (Rejected, early, Acceptable),
                Fault::CoarseSensor => (Acceptable, Acceptable, Usable),
                Fault::Leak | Fault::NotFull => (Usable, Usable, Usable),
                Fault::WeakBlast => (Acceptable, Acceptable, Acceptable),
            };
            judgement = Judgement {
                fev1: judgement.fev1.min(fev1),
                fev0_75: judgement.fev0_75.min(fev0_75),
                fvc: judgement.fvc.min(fvc),
                advice: judgement.advice.or(Some(fault)),
            };
        }
        judgement
    }
}

impl Test {
    /// The judgement of each blow.
    ///
    /// A blow with no plateau has still reached its end if its FVC is above, or repeats, the best earlier one: some
    /// people, young children above all, cannot hold a plateau. The first is held to the best of the later ones.
    pub fn judgements(&self) -> Vec<Judgement> {
        let is_young = self.person.is_young_child();
        let best = |blows: &[Blow]| {
            let counted = blows.iter().filter(|blow| blow.judge(is_young).fvc > Standing::Rejected);
            counted.map(|blow| blow.indices.fvc).reduce(f64::max)
        };
        let judge = |(i, blow): (usize, &Blow)| {
            let other = best(&self.blows[..i]).or_else(|| best(&self.blows[i + 1..]));
            blow.judge_excusing(
                is_young,
                other.is_some_and(|best| is_repeatable(best, blow.indices.fvc, self.person)),
            )
        };
        self.blows.iter().enumerate().map(judge).collect()
    }
}
