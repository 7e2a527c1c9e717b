//! When to send unasked. Each try costs data, so failures make the wait longer.

use crate::Cause;
use crate::outbox::Report;

/// A count is saved again with each answer that follows it, and one request should carry them all.
const SETTLE_S: f64 = 5.0;
/// Soon enough for a signal that comes and goes.
const FIRST_RETRY_S: f64 = 15.0;
/// The wait doubles up to this.
const LAST_RETRY_S: f64 = 900.0;
/// The longest that a server's `Retry-After` is heeded.
const MAX_WAIT_S: u32 = 3600;

/// What may be unsent, and when to try it. At first that is every record, at once.
#[derive(Clone, Debug)]
pub struct Schedule {
    oldest: Option<String>,
    due_s: f64,
    /// Until then the server has asked to be left alone.
    quiet_s: f64,
    retry_s: f64,
}

impl Default for Schedule {
    fn default() -> Self {
        Self { oldest: Some(String::new()), due_s: 0.0, quiet_s: 0.0, retry_s: FIRST_RETRY_S }
    }
}

impl Schedule {
    /// The record of this id, and perhaps later ones, were saved or corrected.
    pub fn saved(&mut self, id: &str, now_s: f64) {
        self.include(id);
        self.due_s = now_s + SETTLE_S;
    }

    /// The phone has a network again.
    pub fn signal_returned(&mut self) {
        if self.due_s.is_finite() {
            self.due_s = 0.0;
        }
    }

    /// If a walk is due, the id that it must go back to. Tell [`Self::walked`] how it went.
    pub fn take_due(&mut self, now_s: f64) -> Option<String> {
        self.oldest.take_if(|_| now_s >= self.due_s.max(self.quiet_s))
    }

    /// Takes in how a walk ended.
    pub fn walked(&mut self, oldest: &str, report: &Report, now_s: f64) {
        if report.faults().next().is_none() {
            self.retry_s = FIRST_RETRY_S;
            return;
        }
        let was_saved_meanwhile = self.oldest.is_some();
        self.include(oldest);
        self.quiet_s = now_s
            + f64::from(report.faults().filter_map(|fault| fault.wait_s).max().unwrap_or(0).min(MAX_WAIT_S));
        let refusals = [Cause::Denied, Cause::Rejected, Cause::Declined, Cause::Expired, Cause::Unable];
        if report.faults().any(|fault| !refusals.contains(&fault.cause)) {
            self.due_s = now_s + self.retry_s;
            self.retry_s = LAST_RETRY_S.min(2.0 * self.retry_s);
        } else if !was_saved_meanwhile {
            // Waiting mends no refusal. The next count will try again.
            self.due_s = f64::INFINITY;
        }
    }

    fn include(&mut self, id: &str) {
        if self.oldest.as_deref().is_none_or(|oldest| id < oldest) {
            self.oldest = Some(id.to_owned());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Fault;

    /// A schedule whose first walk, at time 0, ended so.
    fn after(fault: Option<Fault>) -> Schedule {
        let mut schedule = Schedule::default();
        assert_eq!(schedule.take_due(0.0).as_deref(), Some(""));
        schedule.walked("", &Report { fault, ..Report::default() }, 0.0);
        schedule
    }

    #[test]
    fn after_a_whole_walk_only_what_is_saved_is_due() {
        let mut schedule = after(None);
        assert_eq!(schedule.take_due(1e6), None);
        schedule.saved("b", 10.0);
        schedule.saved("a", 12.0);
        schedule.saved("c", 13.0);
        assert_eq!(schedule.take_due(17.0), None);
        assert_eq!(schedule.take_due(18.0).as_deref(), Some("a"));
    }

    #[test]
    fn the_wait_doubles_up_to_a_quarter_of_an_hour() {
        let lost = Report { fault: Some(Cause::NoAnswer.into()), ..Report::default() };
        let mut schedule = Schedule::default();
        let mut tries = Vec::new();
        for now in 0..3000 {
            if let Some(oldest) = schedule.take_due(now.into()) {
                schedule.walked(&oldest, &lost, now.into());
                tries.push(now);
            }
        }
        assert_eq!(tries, [0, 15, 45, 105, 225, 465, 945, 1845, 2745]);
        schedule.signal_returned();
        assert!(schedule.take_due(3000.0).is_some());
    }

    #[test]
    fn a_busy_server_is_left_alone_for_as_long_as_it_asked() {
        let mut schedule = after(Some(Fault { wait_s: Some(100), ..Cause::Busy.into() }));
        schedule.signal_returned();
        schedule.saved("a", 1.0);
        assert_eq!(schedule.take_due(99.0), None);
        assert_eq!(schedule.take_due(100.0).as_deref(), Some(""));
    }

    #[test]
    fn a_refused_token_is_tried_again_only_with_the_next_count() {
        let mut schedule = after(Some(Cause::Denied.into()));
        schedule.signal_returned();
        assert_eq!(schedule.take_due(1e6), None);
        schedule.saved("a", 1e6);
        assert_eq!(schedule.take_due(2e6).as_deref(), Some(""));
    }
}
