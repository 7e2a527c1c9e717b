//! A count beside its reference.

use pumzi_core::{Age, Method};

/// Two counts of the same breaths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// The count taken as true.
    pub reference: f64,
    /// The count being judged.
    pub measured: f64,
    /// Sets the cut-off. Without one the pair has no class.
    pub age: Age,
    /// How `measured` was counted, if that is known.
    pub method: Option<Method>,
}

impl Pair {
    /// Measured less reference.
    pub fn difference(&self) -> f64 {
        self.measured - self.reference
    }

    /// The mean of the two, against which a Bland-Altman plot shows the difference.
    pub fn mean(&self) -> f64 {
        self.measured.midpoint(self.reference)
    }
}
