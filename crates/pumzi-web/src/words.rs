//! What the core's ages, methods, verdicts, refusals and danger signs are called, in the current language.

use pumzi_core::who::DangerSign;
use pumzi_core::{Age, Method, Refusal, Verdict, Warning};
use pumzi_visit::narration;
use pumzi_voice::{Line, Prompt};

use crate::t;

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
        _ => t::result::adult_pace(),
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
