//! A health worker's way through Pumzi as a state machine: whose visit is open, age, method, count, confirmation,
//! second count, danger signs, referral, corrections and saving.
//!
//! A page draws the [`Round`], sends it each [`Event`], and carries out the [`Effect`]s that come back. The machine
//! knows no browser, clock or store, and nothing else makes a visit's record.
//!
//! ```
//! use pumzi_core::{Method, Outcome, Reading};
//! use pumzi_records::Moment;
//! use pumzi_visit::{Context, Effect, Event, Measurement, Origin, Round, Setup, Step};
//!
//! let now = Context { time: Moment::new(1_772_438_400_000, 0), random: 7, is_paired: false, keeps_raw: false };
//! let setup = Setup { methods: &[Method::Tap], ..Setup::default() };
//! let mut round = Round::new(setup, "?age_months=6&method=tap", Step::Home, now);
//! round.update(Event::Begin(Origin::Live), now);
//!
//! let outcome = Outcome::Counted(Reading { rate: 53.0, from_s: 0.0, to_s: 4.5 });
//! let effects = round.update(Event::Counted(Origin::Live, Measurement::new(Method::Tap, outcome)), now);
//! assert_eq!(round.step(), Step::Answer);
//! assert!(matches!(effects.last(), Some(Effect::Save(records)) if records.len() == 1));
//! ```

mod event;
mod measurement;
pub mod narration;
mod outbox;
mod profile;
mod round;
mod setup;
mod step;

pub use event::{Context, Effect, Event};
pub use measurement::{Measurement, Origin};
pub use outbox::{StoreError, Unsaved};
pub use profile::Profile;
pub use round::{Card, Round, WayBack};
pub use setup::Setup;
pub use step::{Aside, Keyed, Step};
