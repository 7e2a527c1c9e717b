//! What a test reports: best values, grades, predictions and a rudimentary reading.

use serde::Serialize;

use super::grade::grade;
use super::{Grade, Judgement, Standing, Test};
use crate::{Fault, Indices, Prediction};

/// The worst grade that is read. Past C, blows differ by as much as a mild abnormality does.
const WORST_READ: Grade = Grade::C;

/// The pattern that a test shows. It is no diagnosis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Reading {
    /// FEV1, FVC and their ratio are all at or above their lower limits.
    WithinLimits,
    /// The ratio is low.
    Obstructive,
    /// FVC or FEV1 is low and the ratio is not. Only a test of lung volumes can confirm restriction.
    PossiblyRestrictive,
    /// The ratio and FVC are both low.
    Mixed,
    /// The blows are too poor to read, or there is no prediction to read them by.
    Withheld,
}

/// The results of a test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    /// The largest acceptable FEV1, or failing that the largest usable one.
    pub fev1: Option<f64>,
    /// The same for FVC, perhaps from another blow.
    pub fvc: Option<f64>,
    /// The same for FEV0.75, with its grade, at 6 years or younger.
    pub fev0_75: Option<(f64, Grade)>,
    /// FEV1 over FVC.
    pub ratio: Option<f64>,
    /// The quality of FEV1.
    pub fev1_grade: Grade,
    /// The quality of FVC.
    pub fvc_grade: Grade,
    /// Litres between the two largest acceptable FEV1.
    pub fev1_gap: Option<f64>,
    /// Litres between the two largest acceptable FVC.
    pub fvc_gap: Option<f64>,
    /// The blow, counted from 0, with the largest sum of FEV1 and FVC. The other indices are taken from it.
    pub best_blow: Option<usize>,
    /// What healthy people like this one blow.
    pub prediction: Option<Prediction>,
    /// The pattern.
    pub reading: Reading,
}

impl Summary {
    /// Whether the standard's aim is met: three acceptable blows, with FEV1 and FVC both repeatable.
    pub fn is_complete(&self) -> bool {
        self.fev1_grade == Grade::A && self.fvc_grade == Grade::A
    }

    /// The z-scores of FEV1, FVC and their ratio.
    pub fn z_scores(&self) -> [Option<f64>; 3] {
        let Some(Prediction { fev1, fvc, ratio }) = self.prediction else { return [None; 3] };
        [(fev1, self.fev1), (fvc, self.fvc), (ratio, self.ratio)]
            .map(|(norm, value)| Some(norm.z_score(value?)))
    }

    /// `has_emptied`: some blow reached a plateau or 15 s.
    fn read(&self, has_emptied: bool) -> Option<Reading> {
        let prediction = self.prediction.filter(|_| self.fev1_grade.max(self.fvc_grade) <= WORST_READ)?;
        let low_ratio = self.ratio? < prediction.ratio.lower_limit();
        let low_fvc = self.fvc? < prediction.fvc.lower_limit();
        let low_fev1 = self.fev1? < prediction.fev1.lower_limit();
        match (low_ratio, low_fvc) {
            (true, false) => Some(Reading::Obstructive),
            // Stopping at the same point each time earns a good grade, and looks just like small lungs.
            _ if (low_fvc || low_fev1) && !has_emptied => None,
            (true, true) => Some(Reading::Mixed),
            _ if low_fvc || low_fev1 => Some(Reading::PossiblyRestrictive),
            _ => Some(Reading::WithinLimits),
        }
    }
}

impl Test {
    /// The results so far.
    pub fn summary(&self) -> Summary {
        let blows: Vec<(Indices, Judgement)> =
            self.blows.iter().map(|blow| blow.indices).zip(self.judgements()).collect();
        let graded = |pick: fn(&(Indices, Judgement)) -> (f64, Standing)| {
            grade(&blows.iter().map(pick).collect::<Vec<_>>(), self.person)
        };
        let fev1 = graded(|(indices, judgement)| (indices.fev1, judgement.fev1));
        let fvc = graded(|(indices, judgement)| (indices.fvc, judgement.fvc));
        let fev0_75 = graded(|(indices, judgement)| {
            indices.fev0_75.map_or((0.0, Standing::Rejected), |litres| (litres, judgement.fev0_75))
        });
        let standing = |i: usize| blows[i].1.fev1.min(blows[i].1.fvc);
        let sum = |i: usize| blows[i].0.fev1 + blows[i].0.fvc;
        let summary = Summary {
            fev1: fev1.best,
            fvc: fvc.best,
            fev0_75: fev0_75.best.filter(|_| self.person.is_young_child()).map(|best| (best, fev0_75.grade)),
            // Values from two blows can cross, and then have no ratio.
            ratio: fev1.best.zip(fvc.best).map(|(fev1, fvc)| fev1 / fvc).filter(|&ratio| ratio <= 1.0),
            fev1_grade: fev1.grade,
            fvc_grade: fvc.grade,
            fev1_gap: fev1.gap,
            fvc_gap: fvc.gap,
            best_blow: (0..blows.len())
                .filter(|&i| standing(i) > Standing::Rejected)
                .max_by(|&a, &b| standing(a).cmp(&standing(b)).then(sum(a).total_cmp(&sum(b)))),
            prediction: Prediction::of(self.person),
            reading: Reading::Withheld,
        };
        let has_emptied = self.blows.iter().zip(&blows).any(|(blow, (_, judgement))| {
            judgement.fvc == Standing::Acceptable && !blow.faults.contains(&Fault::EarlyStop)
        });
        Summary { reading: summary.read(has_emptied).unwrap_or(Reading::Withheld), ..summary }
    }
}
