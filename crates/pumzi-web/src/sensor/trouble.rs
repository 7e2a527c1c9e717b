//! What can go wrong with a connection, in a picture and in words.

use pumzi_files::board::Fault;

use crate::t;

/// Why a sensor gives no readings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// The browser has neither Web Serial nor Web Bluetooth.
    Unsupported,
    /// The chooser was closed, perhaps because its list was empty.
    NothingChosen,
    /// The device would not open, or is no sensor.
    CannotOpen,
    /// The device went away.
    Unplugged,
    /// It is connected, but no readings come.
    NoReadings(Fault),
}

impl Trouble {
    /// The name of its picture.
    pub fn picture(self) -> &'static str {
        match self {
            Self::Unsupported => "sensor-unsupported",
            Self::NothingChosen => "sensor-plug-in",
            Self::CannotOpen | Self::Unplugged => "sensor-unplugged",
            Self::NoReadings(Fault::Silent) => "sensor-silent",
            Self::NoReadings(Fault::Garbage | Fault::WrongBaud) => "sensor-garbage",
        }
    }

    /// What is wrong, and what to do.
    pub fn words(self) -> (&'static str, &'static str) {
        use t::connect::*;
        match self {
            Self::Unsupported => (unsupported(), unsupported_advice()),
            Self::NothingChosen => (nothing_chosen(), nothing_chosen_advice()),
            Self::CannotOpen => (cannot_open(), cannot_open_advice()),
            Self::Unplugged => (unplugged(), unplugged_advice()),
            Self::NoReadings(Fault::Silent) => (silent(), silent_advice()),
            Self::NoReadings(Fault::Garbage) => (garbage(), garbage_advice()),
            Self::NoReadings(Fault::WrongBaud) => (wrong_baud(), wrong_baud_advice()),
        }
    }

    /// Its name for tests.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Unsupported => "unsupported",
            Self::NothingChosen => "nothing-chosen",
            Self::CannotOpen => "cannot-open",
            Self::Unplugged => "unplugged",
            Self::NoReadings(Fault::Silent) => "silent",
            Self::NoReadings(Fault::Garbage) => "garbage",
            Self::NoReadings(Fault::WrongBaud) => "wrong-baud",
        }
    }
}
