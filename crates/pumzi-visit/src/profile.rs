//! How a phone has been set up: whose it is, what its check found, and the programme that it follows.

use pumzi_core::Method;
use pumzi_records::{Code, Protocol, Visit};

/// The default is a phone that nobody has set up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// The worker's code.
    pub worker: Option<Code>,
    /// Her unit.
    pub unit: Option<Code>,
    /// What this phone is known by.
    pub phone: Option<Code>,
    /// The phones that she has used before, with spaces between.
    pub earlier_phones: String,
    /// The names of the visits that came from another's backup and do not say whose they are, with spaces between.
    pub gathered: String,
    /// The methods that did badly in the phone's check.
    pub weak_methods: Vec<Method>,
    /// The programme's rules.
    pub protocol: Protocol,
}

impl Profile {
    /// Whether a child is this phone's to follow up: it was seen on this phone, or by this worker on another.
    pub fn owns(&self, visit: &Visit) -> bool {
        let is_among = |list: &str, name: &str| list.split(' ').any(|listed| listed == name);
        match &visit.phone {
            _ if visit.worker.is_some() && visit.worker == self.worker && visit.unit == self.unit => true,
            Some(phone) => visit.phone == self.phone || is_among(&self.earlier_phones, phone.as_str()),
            None => visit.worker.is_none() && !is_among(&self.gathered, &visit.name()),
        }
    }

    /// Marks a new visit as made here.
    pub(crate) fn stamp(&self, visit: &mut Visit) {
        (visit.worker, visit.unit, visit.phone) =
            (self.worker.clone(), self.unit.clone(), self.phone.clone());
        visit.follow_up_days = self.protocol.follow_up_days;
    }
}
