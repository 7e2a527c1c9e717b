//! A reference count, made as breath-counting studies make theirs: a person marks each breath as certain or
//! uncertain, and each stretch of movement or crying. The rate is the certain breaths over the calm time.
//!
//! Times in seconds go in.
//!
//! ```
//! use pumzi_study::marks::{Event, Marking, Spoiler};
//!
//! let mut marking = Marking::new(60.0);
//! for breath in 0..40 {
//!     marking.update(Event::Certain(0.5 + 1.25 * f64::from(breath)));
//! }
//! marking.update(Event::Edge(50.0, Spoiler::Crying));
//! // The crying lasts to the end, so there are 40 breaths in 50 s.
//! assert_eq!(marking.marks().rate(), Some(48.0));
//! ```

mod compare;
mod file;
mod marking;
mod rates;

pub use compare::Comparison;
pub(crate) use file::Columns;
pub use file::{Error, MAX_FILE_BYTES};
pub use marking::{Event, Marking};
pub use rates::{Breath, Calm, MAX_MARKS, Marks, Spoiler, Stretch};
