//! The clinical part of the file, as it is written, and what it may not say.

use std::collections::BTreeMap;

use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Method, Verdict};
use pumzi_records::{Action, Code, FOLLOW_UP_DAYS, OwnAdvice, Protocol};
use serde::Deserialize;
use toml::Spanned;

use super::{Programme, Wrong, ages, ensure, ids};
use crate::cases::{CASES, PASS_MARK};

/// The pictures that advice may have.
pub const PICTURES: &[&str] = &[
    "ask-carer",
    "calm-child",
    "done-home-care",
    "done-treated",
    "follow-up",
    "look-at-child",
    "one-breath",
    "refer-now",
    "safety-watch",
    "sign-chest-indrawing",
    "sign-convulsions",
    "sign-fever-or-cold",
    "sign-lethargic",
    "sign-long-cough",
    "sign-not-feeding",
    "sign-stridor",
    "sign-vomits-everything",
    "verdict-fast",
    "verdict-not-fast",
];

/// An acute illness is over, one way or another, in two weeks.
const MOST_DAYS: i64 = 14;
/// About a small phone's screenful.
const MOST_ADVICE_CHARS: usize = 500;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Written {
    name: Spanned<String>,
    follow_up_days: Option<Spanned<i64>>,
    methods: Option<Spanned<Vec<Method>>>,
    #[serde(default)]
    full_minute: bool,
    signs: Option<Spanned<Vec<DangerSign>>>,
    pass_mark: Option<Spanned<i64>>,
    #[serde(default)]
    fast: Fast,
    #[serde(default)]
    advice: Vec<Advice>,
    dhis2: Option<Spanned<ids::Written>>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Fast {
    #[serde(rename = "under-2-months")]
    young_infant: Option<Spanned<toml::Value>>,
    #[serde(rename = "2-11-months")]
    infant: Option<Spanned<toml::Value>>,
    #[serde(rename = "12-59-months")]
    child: Option<Spanned<toml::Value>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Advice {
    when: When,
    ages: Option<Spanned<Vec<AgeBand>>>,
    picture: Spanned<String>,
    text: Spanned<BTreeMap<Spanned<String>, Spanned<String>>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum When {
    Fast,
    NotFast,
    Danger,
}

impl Written {
    pub fn checked(self) -> Result<Programme, Wrong> {
        let name = Code::new(self.name.get_ref());
        ensure(name.is_some(), &self.name, || {
            format!("the name must have 1 to {} letters", Code::MAX_CHARS)
        })?;
        let protocol = Protocol {
            name: name.map(|name| name.as_str().to_owned()).unwrap_or_default(),
            fast: self.fast.checked()?,
            advice: self.advice.into_iter().map(Advice::checked).collect::<Result<_, _>>()?,
            follow_up_days: number(self.follow_up_days, "follow_up_days", MOST_DAYS)?
                .filter(|&days| days != FOLLOW_UP_DAYS),
            signs_left_out: self.signs.as_ref().map_or(Ok(Vec::new()), signs_left_out)?,
            methods_left_out: self.methods.as_ref().map_or(Ok(Vec::new()), methods_left_out)?,
            full_minute: self.full_minute,
        };
        let pass_mark = number(self.pass_mark, "pass_mark", CASES as i64)?.unwrap_or(PASS_MARK);
        Ok(Programme { protocol, pass_mark, dhis2: self.dhis2.as_ref().map(ids::checked).transpose()? })
    }
}

fn number(written: Option<Spanned<i64>>, key: &str, most: i64) -> Result<Option<u8>, Wrong> {
    let Some(number) = written else { return Ok(None) };
    ensure((1..=most).contains(number.get_ref()), &number, || format!("`{key}` must be from 1 to {most}"))?;
    Ok(Some(number.into_inner() as u8))
}

fn signs_left_out(signs: &Spanned<Vec<DangerSign>>) -> Result<Vec<DangerSign>, Wrong> {
    let is_left_out = |sign: &&DangerSign| !signs.get_ref().contains(sign);
    let dropped: Vec<&str> =
        Protocol::GENERAL_SIGNS.iter().filter(is_left_out).map(|sign| sign.name()).collect();
    ensure(dropped.is_empty(), signs, || {
        format!("a general danger sign cannot be left out: add `{}`", dropped.join("`, `"))
    })?;
    Ok(DangerSign::for_age(pumzi_core::Age::Unknown).iter().filter(is_left_out).copied().collect())
}

fn methods_left_out(methods: &Spanned<Vec<Method>>) -> Result<Vec<Method>, Wrong> {
    let has = |method| methods.get_ref().contains(&method);
    ensure(has(Method::Tap) || has(Method::Timer), methods, || {
        "add `tap` or `timer`, for a phone whose sensors fail".into()
    })?;
    Ok(Method::ALL.iter().copied().filter(|&method| !has(method)).collect())
}

impl Fast {
    fn checked(self) -> Result<Vec<(AgeBand, Action)>, Wrong> {
        let action = |value: Spanned<toml::Value>| match value.get_ref().as_str() {
            Some("refer") => Ok(Action::Referred),
            Some("treat") => Ok(Action::Treated),
            Some(other) => Err(Wrong(value.span(), format!("`{other}` must be `refer` or `treat`"))),
            None => Err(Wrong(
                value.span(),
                "the cut-offs are the WHO's, and cannot be changed: write \"refer\" or \"treat\"".into(),
            )),
        };
        let written = AgeBand::ALL.iter().zip([self.young_infant, self.infant, self.child]);
        written.filter_map(|(&band, value)| Some(action(value?).map(|action| (band, action)))).collect()
    }
}

impl Advice {
    fn checked(self) -> Result<OwnAdvice, Wrong> {
        ensure(PICTURES.contains(&self.picture.get_ref().as_str()), &self.picture, || {
            format!(
                "unknown picture `{}`, expected one of `{}`",
                self.picture.get_ref(),
                PICTURES.join("`, `")
            )
        })?;
        let mut texts: Vec<_> = self.text.get_ref().iter().collect();
        ensure(!texts.is_empty(), &self.text, || "advice needs a text, such as `text.en = \"…\"`".into())?;
        // In the order of writing, since the first stands in for a missing language.
        texts.sort_by_key(|(code, _)| code.span().start);
        for (code, text) in &texts {
            let is_code = (2..=3).contains(&code.get_ref().len())
                && code.get_ref().bytes().all(|byte| byte.is_ascii_lowercase());
            ensure(is_code, code, || {
                format!("`{}` is no language's code, such as `en` or `sw`", code.get_ref())
            })?;
            ensure((1..=MOST_ADVICE_CHARS).contains(&text.get_ref().trim().chars().count()), text, || {
                format!("advice must have 1 to {MOST_ADVICE_CHARS} letters")
            })?;
        }
        let after = match self.when {
            When::Fast => Some(Verdict::Fast),
            When::NotFast => Some(Verdict::NotFast),
            When::Danger => None,
        };
        let owned = |(code, text): (&Spanned<String>, &Spanned<String>)| {
            (code.get_ref().clone(), text.get_ref().trim().replace('\r', ""))
        };
        let texts = texts.into_iter().map(owned).collect();
        Ok(OwnAdvice { after, ages: ages(&self.ages)?, picture: self.picture.into_inner(), texts })
    }
}
