//! A row on its way, and a server's word on it, in any protocol.

use pumzi_records::Row;

use crate::{Fault, Mark};

/// A row that is unsent.
pub(crate) struct Due<'a> {
    pub row: Row<'a>,
    /// What a copy of it will be known by.
    pub digests: Vec<String>,
    /// Its mark until the server has answered. If the reply is lost, nobody knows which version the server has.
    pub doubt: Mark,
}

/// What a server said of one row.
#[derive(Clone, Debug, Default)]
pub(crate) enum Word {
    /// Nothing. It may have the row or not.
    #[default]
    None,
    /// It holds the row as it is now.
    Held,
    /// It holds a version that this phone has not seen, which was left alone.
    Differs { digest: String, difference: String },
    /// It will not take this row.
    Refused(Fault),
}
