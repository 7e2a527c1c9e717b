//! What a server said of each record in a batch.

use crate::Fault;

#[derive(Clone, Debug, Default)]
pub(crate) enum Word {
    /// Nothing. It may have the record or not.
    #[default]
    None,
    /// It holds the record as it is now.
    Held,
    /// It will not take this record.
    Refused(Fault),
}
