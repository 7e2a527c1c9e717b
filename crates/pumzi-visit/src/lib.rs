//! A health worker's way through Pumzi as a state machine: age, method, count, confirmation, second count, danger
//! signs, referral and saving.
//!
//! A page draws the [`Visit`], sends it each [`Event`], and carries out the [`Effect`]s that come back. The machine
//! knows no browser, clock or store, and nothing else makes a record of a count.
//!
//! ```
//! use pumzi_core::{Method, Outcome, Reading};
//! use pumzi_visit::{Context, Effect, Event, Measurement, Origin, Setup, Step, Visit};
//!
//! let setup = Setup::new(&[Method::Tap], "0.1.0", "?age_months=6&method=tap");
//! let mut visit = Visit::new(setup, Step::Age);
//! let now = Context { unix_ms: 1_772_438_400_000, random: 7, ..Context::default() };
//! visit.update(Event::Begin(Origin::Live), now);
//!
//! let outcome = Outcome::Counted(Reading { rate: 53.0, from_s: 0.0, to_s: 4.5 });
//! let effects = visit.update(Event::Counted(Origin::Live, Measurement::new(Method::Tap, outcome)), now);
//! assert_eq!(visit.step(), Step::Answer);
//! assert!(matches!(effects.last(), Some(Effect::Save(records)) if records.len() == 1));
//! ```

mod child;
mod count;
mod event;
pub mod narration;
mod outbox;
mod setup;
mod step;
mod visit;

pub use child::Child;
pub use count::{Count, Measurement, Origin};
pub use event::{Context, Effect, Event};
pub use outbox::{StoreError, Unsaved};
pub use setup::Setup;
pub use step::{Aside, Step};
pub use visit::Visit;
