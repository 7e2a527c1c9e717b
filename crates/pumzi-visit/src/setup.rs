//! What a page offers, and what its link asks for: `?age_months=6&method=motion&patientId=…&returnURL=…`.

use pumzi_core::{Age, Method};
use pumzi_records::plain_text;

use crate::profile::Profile;

/// What a page knows when it opens.
#[derive(Clone, Debug, Default)]
pub struct Setup {
    /// Its methods, best first.
    pub methods: &'static [Method],
    /// The version of the app.
    pub version: String,
    /// The methods that have counted a child on this phone.
    pub familiar: Vec<Method>,
    /// What [`Effect::KeepForms`](crate::Effect::KeepForms) last gave.
    pub forms: String,
    /// How the phone has been set up.
    pub profile: Profile,
}

/// Where a link opens.
pub(crate) struct Opening {
    /// `None` if the worker has to be asked.
    pub age: Option<Age>,
    pub method: Option<Method>,
}

impl Opening {
    pub fn from_query(query: &str) -> Self {
        let get = |name: &str| {
            let mut pairs = form_urlencoded::parse(query.trim_start_matches('?').as_bytes());
            pairs.find(|(key, _)| key == name).map(|(_, value)| plain_text(&value).to_ascii_lowercase())
        };
        let method = get("method").and_then(|name| Method::from_name(&name));
        let age = match get("age_months") {
            // An age that cannot be read is never guessed at: the cut-off depends on it.
            Some(months) => completed_months(&months).map(Age::Months),
            None => method.map(|_| Age::Unknown),
        };
        Self { age, method }
    }
}

/// Forms that work out the age from a birth date send fractions, such as `1.9`.
fn completed_months(text: &str) -> Option<u16> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    whole.parse().ok().filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_gives_an_age_only_if_it_is_plain() {
        let read = Opening::from_query;
        let rows = [
            ("?age_months=6&method=motion", Some(Age::Months(6)), Some(Method::Motion)),
            ("?age_months=%201.9&method=TAP", Some(Age::Months(1)), Some(Method::Tap)),
            ("?age_months=0&method=sonar", Some(Age::Months(0)), None),
            ("?age_months=१\u{200d}८", Some(Age::Months(18)), None),
            ("?method=timer", Some(Age::Unknown), Some(Method::Timer)),
            ("", None, None),
        ];
        for (query, age, method) in rows {
            assert_eq!((read(query).age, read(query).method), (age, method), "{query}");
        }
        for months in ["", "-1", "six", "1.2e1", "NaN", "99999", "2+years"] {
            assert_eq!(read(&format!("method=tap&age_months={months}")).age, None, "{months}");
        }
    }
}
