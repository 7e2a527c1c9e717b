//! What goes into the machine, and what comes out.

use pumzi_core::manual::Timer;
use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method};
use pumzi_records::{Action, Moment, Visit};

use crate::measurement::{Measurement, Origin};
use crate::outbox::{StoreError, Unsaved};
use crate::profile::Profile;
use crate::step::{Aside, Keyed};

/// Something that happened. One that does not belong to the screen on show, such as the second of a double touch,
/// changes nothing.
#[derive(Clone, Debug)]
pub enum Event {
    /// The child has this age. On the first screen it is a new child.
    ChooseAge(Age),
    /// Work the age out from a birth date.
    AskBirthDate,
    /// Ask for the age again, to put it right.
    AskAge,
    /// Open the visit with this number again.
    Reopen(u64),
    /// Begin the follow-up of the visit with this number.
    FollowUp(u64),
    /// Leave this child, whose visit waits if it is unfinished, and go to the first screen.
    NextChild,
    /// Count the same child by this method.
    ChooseMethod(Method),
    /// The switch for a full minute.
    FullMinute(bool),
    /// Start a count. From the first screen, only an example can start.
    Begin(Origin),
    /// Open the tap pad at once, for the same child.
    TapInstead,
    /// Carry a short count of taps on to a full minute.
    KeepTapping,
    /// The running count has found a breath or taken a tap, so leaving it would lose work.
    Breath,
    /// The running count has ended.
    Counted(Origin, Measurement),
    /// A sensor that keeps counting has ended another minute. Only an alarm ends the count.
    Minute(Measurement),
    /// Those minutes are enough.
    Enough,
    /// The timer's minute has ended.
    MinuteOver(Timer),
    /// Whether the child paused in the gaps of the minute's taps.
    Paused(bool),
    /// Open the keypad, to put a number right.
    Key(Keyed),
    /// The number on the keypad.
    Entered(BreathsPerMinute),
    /// The supervisor has no count of her own.
    NoReference,
    /// The answer to "is this number right?".
    Sure(bool),
    /// The sensor or camera cannot be used.
    Blocked,
    /// The answer to "stop the count?".
    Stop(bool),
    /// The answer to "same as the child?".
    Confirm(bool),
    /// Count again by the method that was used last.
    CountAgain,
    /// A young infant's second count cannot be made.
    CannotRepeat,
    /// Show the danger signs.
    OpenSigns,
    /// A danger sign is found, or is taken back.
    Sign(DangerSign, bool),
    /// All the danger signs have been checked.
    SignsChecked,
    /// Show what the visit has come to.
    OpenSummary,
    /// What was done for the child.
    Done(Option<Action>),
    /// Refer the child, and show the note.
    OpenNote,
    /// Show what can be put right.
    OpenDetails,
    /// The child's code, as it was typed.
    Code(String),
    /// The answer has gone back to the link's form or, if false, did not arrive.
    Handed(bool),
    /// Go to a screen that is about no child.
    Open(Aside),
    /// The screen's own back button.
    Back,
    /// The phone's Back, which a hand at the screen's edge can make by accident.
    PhoneBack,
    /// The browser's Forward.
    Forward,
    /// The page was hidden, which stops its sensors, camera and timers.
    Hidden,
    /// The page has been opened, reloaded or shown again, or the worker asks to save again.
    Resume,
    /// How the phone is set up now. A visit that has begun ends under the rules that it began with.
    SetUp(Box<Profile>),
    /// Visits as the store holds them. Other workers' are passed over.
    Loaded(Vec<Visit>),
    /// Open this stored visit, whoever's it is.
    Show(Box<Visit>),
    /// The id of the last record in the store, of any kind.
    LastId(String),
    /// The visit with this number has been deleted from the phone.
    Deleted(u64),
    /// The text of a record in an [`Effect::Save`], and how it fared.
    Saved(String, Result<(), StoreError>),
}

/// What the page must do, in order.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    /// Draw the screen afresh.
    Draw,
    /// Ready the phone for a count: sound and a lit screen. It follows a touch, and must be done within it.
    HoldPhone,
    /// Let the screen sleep.
    ReleasePhone,
    /// Sound the end of a count.
    Chime,
    /// Sound the call to look at the child.
    Alert,
    /// Remember that this method has counted a child on this phone.
    Learnt(Method),
    /// Keep this text on the phone. It has the forms that wait for an answer, and is no part of any record.
    KeepForms(String),
    /// Store each of these, and answer for each with [`Event::Saved`].
    Save(Vec<Unsaved>),
}

/// What the machine is told of the phone with every event.
#[derive(Clone, Copy, Debug, Default)]
pub struct Context {
    /// The phone's calendar.
    pub time: Moment,
    /// New each time, for ids.
    pub random: u64,
    /// Whether a supervisor's count is asked for before the app's is shown.
    pub is_paired: bool,
    /// Whether raw signals are kept.
    pub keeps_raw: bool,
}
