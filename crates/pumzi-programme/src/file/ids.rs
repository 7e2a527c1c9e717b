//! The file's DHIS2 ids. DHIS2 passes over a value whose id it does not know, so their form is checked here.

use std::collections::BTreeMap;

use pumzi_core::who::AgeBand;
use pumzi_records::Code;
use serde::Deserialize;
use toml::Spanned;

use super::{Wrong, ages, ensure};
use crate::report::{DataValue, Dhis2, Figure};

/// The length of every UID, and the most of a code.
const UID_CHARS: usize = 11;
const MOST_CODE_CHARS: usize = 50;

type Id = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Written {
    #[serde(default)]
    id_scheme: Scheme,
    data_set: Option<Id>,
    org_unit: Option<Id>,
    #[serde(default)]
    units: BTreeMap<Spanned<String>, Id>,
    #[serde(default)]
    values: Vec<Value>,
}

#[derive(Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Scheme {
    #[default]
    Uid,
    Code,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Value {
    figure: Figure,
    ages: Option<Spanned<Vec<AgeBand>>>,
    data_element: Id,
    category_option_combo: Option<Id>,
}

pub(super) fn checked(table: &Spanned<Written>) -> Result<Dhis2, Wrong> {
    let written = table.get_ref();
    let id = |id: &Id| written.id_scheme.checked(id);
    let mut dhis2 = Dhis2 {
        has_codes: written.id_scheme == Scheme::Code,
        data_set: written.data_set.as_ref().map(id).transpose()?,
        org_unit: written.org_unit.as_ref().map(id).transpose()?,
        units: Vec::new(),
        values: Vec::new(),
    };
    let mut names = std::collections::BTreeSet::new();
    for (name, org_unit) in &written.units {
        let too_long =
            || Wrong(name.span(), format!("a unit's name must have 1 to {} letters", Code::MAX_CHARS));
        let unit = Code::typed(name.get_ref()).ok_or_else(too_long)?;
        ensure(names.insert(unit.as_str().to_lowercase()), name, || {
            format!("the unit `{}` is listed twice", unit.as_str())
        })?;
        dhis2.units.push((unit, id(org_unit)?));
    }
    for value in &written.values {
        let (element, combo) =
            (id(&value.data_element)?, value.category_option_combo.as_ref().map(id).transpose()?);
        ensure(
            dhis2.values.iter().all(|other| other.element != element || other.combo != combo),
            &value.data_element,
            || "this would overwrite an earlier value with the same ids: list both ages in one".into(),
        )?;
        dhis2.values.push(DataValue { figure: value.figure, ages: ages(&value.ages)?, element, combo });
    }
    ensure(!dhis2.values.is_empty(), table, || "add a `[[dhis2.values]]` for each value to report".into())?;
    ensure(dhis2.org_unit.is_some() || !dhis2.units.is_empty(), table, || {
        "add `[dhis2.units]` or `org_unit`".into()
    })?;
    Ok(dhis2)
}

impl Scheme {
    fn checked(self, id: &Id) -> Result<String, Wrong> {
        let text = id.get_ref();
        let is_uid = text.len() == UID_CHARS
            && text.starts_with(|first: char| first.is_ascii_alphabetic())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric());
        ensure(self == Self::Code || is_uid, id, || {
            format!(
                "`{text}` is no UID, which is a letter and 10 letters or digits. For codes, set `id_scheme = \"code\"`"
            )
        })?;
        ensure((1..=MOST_CODE_CHARS).contains(&text.chars().count()) && text.trim() == text, id, || {
            format!("a code has 1 to {MOST_CODE_CHARS} letters, and no space at either end")
        })?;
        Ok(text.clone())
    }
}
