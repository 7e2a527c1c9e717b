//! The words and pictures for what `pumzi-spiro` finds.

use pumzi_spiro::{Fault, InputError, Reading, Refusal, Sex, Smoking};
use pumzi_web::language::digits;
use pumzi_web::t::{spiro_blow as blow, spiro_form as form, spiro_report as report};

use crate::sitting::Miss;

/// One picture, what happened, and what to do.
pub struct Advice {
    pub picture: &'static str,
    pub title: &'static str,
    pub text: &'static str,
}

pub fn advice(fault: Option<Fault>) -> Advice {
    let (picture, title, text) = match fault {
        None => ("spiro-good", blow::good(), blow::good_advice()),
        Some(Fault::SlowStart) => ("spiro-slow-start", blow::slow_start(), blow::slow_start_advice()),
        Some(Fault::WeakBlast) => ("spiro-blast", blow::weak_blast(), blow::slow_start_advice()),
        Some(Fault::Cough) => ("spiro-cough", blow::cough(), blow::cough_advice()),
        Some(Fault::EarlyStop) => ("spiro-early-stop", blow::early_stop(), blow::early_stop_advice()),
        Some(Fault::ClosedGlottis) => {
            ("spiro-closed-glottis", blow::closed_glottis(), blow::closed_glottis_advice())
        }
        Some(Fault::SecondBreath) => {
            ("spiro-second-breath", blow::second_breath(), blow::second_breath_advice())
        }
        Some(Fault::NotFull) => ("spiro-fill-up", blow::not_full(), blow::not_full_advice()),
        Some(Fault::Leak) => ("spiro-blast", blow::leak(), blow::leak_advice()),
        Some(Fault::ZeroMoved) => ("spiro-zero", blow::zero_moved(), blow::zero_moved_advice()),
        Some(Fault::StartMissing) => ("spiro-zero", blow::start_missing(), blow::start_missing_advice()),
        Some(Fault::CoarseSensor) => ("spiro-no-blow", blow::coarse_sensor(), blow::coarse_sensor_advice()),
    };
    Advice { picture, title, text }
}

pub fn miss(miss: &Miss) -> Advice {
    let (picture, title, text) = match miss {
        Miss::Refused(Refusal::NoBlow) => ("spiro-no-blow", blow::no_blow(), blow::no_blow_advice()),
        Miss::Refused(Refusal::WrongSign) => ("spiro-no-blow", blow::wrong_sign(), blow::wrong_sign_advice()),
        Miss::Repeated => ("spiro-no-blow", blow::repeated(), blow::repeated_advice()),
        Miss::Refused(Refusal::Saturated) => {
            ("spiro-too-strong", blow::saturated(), blow::saturated_advice())
        }
        Miss::Refused(Refusal::OutOfRange) => {
            ("spiro-too-strong", blow::out_of_range(), blow::out_of_range_advice())
        }
        Miss::Refused(Refusal::TooShort | Refusal::LostSamples) => {
            ("refusal-lost-samples", blow::cut_short(), blow::cut_short_advice())
        }
        Miss::Refused(Refusal::SlowSampling) => {
            ("refusal-slow-sampling", blow::slow_sampling(), blow::slow_sampling_advice())
        }
        Miss::Refused(Refusal::TooLong) | Miss::Unreadable(_) => {
            ("file-unreadable", blow::unreadable(), blow::unreadable_advice())
        }
    };
    Advice { picture, title, text }
}

pub fn reading(reading: Reading) -> &'static str {
    match reading {
        Reading::WithinLimits => report::within_limits(),
        Reading::Obstructive => report::obstructive(),
        Reading::PossiblyRestrictive => report::possibly_restrictive(),
        Reading::Mixed => report::mixed(),
        Reading::Withheld => report::withheld(),
    }
}

pub fn input_error(error: InputError) -> &'static str {
    match error {
        InputError::Age => form::bad_age(),
        InputError::Height => form::bad_height(),
        InputError::HeightForAge => form::bad_height_for_age(),
        InputError::Weight => form::bad_weight(),
        InputError::Temperature => form::bad_temperature(),
        InputError::Pressure => form::bad_pressure(),
        InputError::Humidity => form::bad_humidity(),
    }
}

pub fn sex(sex: Sex) -> &'static str {
    if sex == Sex::Female { form::female() } else { form::male() }
}

pub fn smoking(smoking: Smoking) -> &'static str {
    match smoking {
        Smoking::Unknown => form::unknown(),
        Smoking::Never => form::never(),
        Smoking::Former => form::former(),
        Smoking::Current => form::current(),
    }
}

/// A number in the user's digits, or a dash for none.
pub fn number(value: impl Into<Option<f64>>, decimals: usize) -> String {
    let text = value.into().map_or("–".to_owned(), |value| digits(format_args!("{value:.decimals$}")));
    // The Arabic zero is a dot, so a point beside it would be misread.
    if text.contains(|digit| ('٠'..='٩').contains(&digit)) { text.replace('.', "٫") } else { text }
}
