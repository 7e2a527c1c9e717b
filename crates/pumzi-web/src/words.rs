//! What ages, methods, verdicts, refusals, danger signs and visits are called, in the current language.

use pumzi_core::who::DangerSign;
use pumzi_core::{Age, Method, Refusal, Verdict, Warning};
use pumzi_records::{Action, Attempt, Standing, Trend, Visit};
use pumzi_visit::narration;
use pumzi_voice::{Line, Prompt};

use crate::{language, t};

macro_rules! lines {
    ($($id:literal $name:ident $section:ident.$key:ident $picture:literal,)*) => {
        /// A line of the spoken script.
        pub fn line(line: Line) -> &'static str {
            match line { $(Line::$name => t::$section::$key(),)* }
        }
    };
}

pumzi_voice::with_script!(lines);

/// Prompts as sentences, for the phone's own voice.
pub fn spoken(prompts: &[Prompt]) -> String {
    let mut text = String::new();
    for prompt in prompts {
        match *prompt {
            // The phone can say a number with its unit, so it needs no label.
            Prompt::Line(Line::Rate) => continue,
            Prompt::Line(said) => text += line(said),
            Prompt::Number(rate) => text += &format!("{rate} {}", t::common::per_minute()),
        }
        text += if text.ends_with(['.', '?', '؟', '۔', '।', '።']) { " " } else { ". " };
    }
    text.pop();
    text
}

/// An age's band.
pub fn age(age: Age) -> &'static str {
    line(narration::age(age))
}

/// A method's short name.
pub fn method(method: Method) -> &'static str {
    match method {
        Method::Motion => t::method::motion(),
        Method::Camera => t::method::camera(),
        Method::Tap => t::method::tap(),
        Method::Timer => t::method::timer(),
        Method::Sensor => t::method::sensor(),
    }
}

/// What a rate means.
pub fn verdict(verdict: Verdict) -> &'static str {
    line(narration::verdict(verdict))
}

/// What stands beside a verdict.
pub fn warning(warning: Warning) -> &'static str {
    match warning {
        Warning::TooSlow => t::refusal::too_slow(),
        Warning::TooFast => t::refusal::too_fast(),
        Warning::AdultPace => t::result::adult_pace(),
    }
}

/// Why there is no rate.
pub fn refusal(refusal: Refusal) -> &'static str {
    line(narration::refusal(refusal, None)[0])
}

/// What to do about a refusal.
pub fn advice(refusal: Refusal) -> &'static str {
    line(narration::refusal(refusal, None)[1])
}

/// A danger sign, as it shows at this age.
pub fn sign(sign: DangerSign, age: Age) -> &'static str {
    line(narration::sign(sign, age))
}

/// The age as exactly as it is known.
pub fn exact_age(age: Age) -> String {
    match age {
        Age::Months(months) => t::age::months(months),
        _ => self::age(age).to_owned(),
    }
}

/// What was done.
pub fn action(action: Action) -> &'static str {
    match action {
        Action::Referred => t::visit::referred(),
        Action::Treated => t::visit::treated(),
        Action::HomeCare => t::visit::home_care(),
    }
}

/// A count's part in its visit. One that gave no result speaks for itself.
pub fn standing(standing: Standing) -> Option<&'static str> {
    match standing {
        Standing::Decided => Some(t::visit::decided()),
        Standing::Replaced => Some(t::visit::replaced()),
        Standing::TurnedDown => Some(t::supervisor::rejected()),
        Standing::Unconfirmed | Standing::Refused => None,
    }
}

/// The three digits that a child is known by.
pub fn short_code(visit: &Visit) -> String {
    ["#", &language::digits(visit.short_code())].concat()
}

/// Those digits, and the child's own code if there is one.
pub fn codes(visit: &Visit) -> String {
    visit.code.iter().fold(short_code(visit), |short, code| [&short, " ", code.as_str()].concat())
}

/// A count's picture, and its rate and class or why it has none.
pub fn count(visit: &Visit, count: &Attempt) -> (String, String) {
    let (picture, meaning) = match visit.alarm(count).or(count.refusal()) {
        Some(reason) => (["refusal-", reason.name()].concat(), refusal(reason)),
        None if count.standing == Standing::Unconfirmed => {
            ("warning-adult-pace".to_owned(), t::result::adult_pace())
        }
        None => (["verdict-", count.verdict.name()].concat(), verdict(count.verdict)),
    };
    // No middle dot beside a number: it is the Arabic digit zero's double.
    (picture, count.rate().map(|rate| language::digits(rate) + ": ").unwrap_or_default() + meaning)
}

/// The same of the count that says most of a visit.
pub fn finding(visit: &Visit) -> (String, String) {
    match visit
        .alarming()
        .or(visit.deciding())
        .or(visit.latest().filter(|count| count.standing != Standing::TurnedDown))
    {
        Some(found) => count(visit, found),
        None => ("verdict-count-again".to_owned(), t::visit::not_counted().to_owned()),
    }
}

/// A follow-up's icon, and its rate beside the earlier one.
pub fn trend(visit: &Visit) -> Option<(&'static str, String)> {
    Some(match visit.trend()? {
        (then, now, Trend::Faster) => ("faster", t::result::faster(then, now)),
        (then, now, Trend::Slower) => ("slower", t::result::slower(then, now)),
        (then, now, Trend::Same) => ("same", t::result::same(then, now)),
    })
}
