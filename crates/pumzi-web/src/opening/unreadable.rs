//! Says why a file cannot be counted: the kind of fault and its line in the user's language, and the
//! reader's exact message for whoever will mend the file.

use leptos::prelude::*;
use pumzi_files::{Cause, Error, MAX_FILE_BYTES, MAX_RECORD_BYTES};

use crate::t;
use crate::ui::Picture;

/// Says what kind of fault this is.
pub fn error(error: &Error) -> AnyView {
    use Cause::*;
    let kind = match error.cause {
        TooLarge => return message(t::recording::too_large(MAX_FILE_BYTES / 1_000_000), None),
        RecordTooLarge => return message(t::recording::too_large(MAX_RECORD_BYTES / 1_000_000), Some(error)),
        MissingFile(ref name) => return message(t::recording::missing_file(name), None),
        BadZip | BadHeader { .. } | BadWorkbook(_) | OpenQuote | Unavailable => t::recording::damaged(),
        Empty | NoRows | NoSignal | OnlySummaries(_) => t::recording::no_signal(),
        NotANumber { .. } | AmbiguousNumber { .. } | TooManyCells { .. } | MixedLines => {
            t::recording::bad_value()
        }
        NotATime { .. } | NoTime | AmbiguousTime { .. } | TimeGoesBack | TimeStandsStill => {
            t::recording::bad_time()
        }
        AmbiguousUnit(_) | AmbiguousSensor(_) | AmbiguousSignal(_) | MissingAxis(_) | RepeatedColumn(_) => {
            t::recording::unclear_columns()
        }
        SeveralRecordings => t::recording::several(),
        _ => t::recording::not_a_table(),
    };
    message(kind.to_owned(), Some(error))
}

/// Says that the file cannot be read, and what to do.
pub fn message(advice: String, error: Option<&Error>) -> AnyView {
    let line =
        error.and_then(|error| error.line).map(|line| view! { <p><b>{t::recording::line(line)}</b></p> });
    let details = error.map(details);
    view! {
        <section class="message unreadable" role="alert" data-testid="unreadable">
            <Picture name="file-unreadable" />
            <h2>{t::recording::unreadable()}</h2>
            <p>{advice}</p>
            {line}
            {details}
        </section>
    }
    .into_any()
}

pub(super) fn details(error: &Error) -> AnyView {
    view! { <details><summary>{t::recording::details()}</summary><p lang="en" dir="ltr">{error.to_string()}</p></details> }.into_any()
}
