//! The month as a DHIS2 data value set. An import replaces a value, so each must be whole for its unit and month.

use std::collections::BTreeMap;

use pumzi_core::who::AgeBand;
use pumzi_records::filter::Filter;
use pumzi_records::{Code, Entry};
use serde::{Deserialize, Serialize};

use super::Figure;

/// A programme's ids.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Dhis2 {
    /// Whether they are codes, and not UIDs.
    pub has_codes: bool,
    /// The data set's.
    pub data_set: Option<String>,
    /// The organisation unit of visits that have no unit.
    pub org_unit: Option<String>,
    /// Each unit's name, and its organisation unit.
    pub units: Vec<(Code, String)>,
    /// What is reported for each.
    pub values: Vec<DataValue>,
}

/// Where one figure goes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DataValue {
    /// The figure.
    pub figure: Figure,
    /// The ages that it covers. With none it covers every child.
    pub ages: Vec<AgeBand>,
    /// Its data element.
    pub element: String,
    /// Its category option combination.
    pub combo: Option<String>,
}

/// Why no file is made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotWhole {
    /// The filter has no month, or has more than a month and a unit.
    #[error("DHIS2 takes a unit's whole month: choose a month, and no worker")]
    Filtered,
    /// This many of the month's visits have no unit, and the programme has no place for them.
    #[error("visits with no unit: {0}. Choose one unit, or set `org_unit` in the programme's file")]
    NoUnit(usize),
    /// The programme has no id for this unit.
    #[error("the programme's file has no DHIS2 id for the unit `{0}`")]
    UnknownUnit(String),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Set<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    id_scheme: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data_set: Option<&'a str>,
    period: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    org_unit: Option<&'a str>,
    data_values: Vec<Value<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Value<'a> {
    data_element: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    category_option_combo: Option<&'a str>,
    period: &'a str,
    org_unit: &'a str,
    value: String,
}

impl Dhis2 {
    /// The JSON for the filter's month, or `None` if it has no visit. A unit with no visit here is left out, since
    /// another supervisor may report it. Units that share an id are added up, even if the filter names only one.
    pub fn file(&self, entries: &[Entry], filter: &Filter) -> Result<Option<String>, NotWhole> {
        let month = Filter { month: filter.month.clone(), ..Filter::default() };
        if month.month.is_empty() || *filter != (Filter { unit: filter.unit.clone(), ..month.clone() }) {
            return Err(NotWhole::Filtered);
        }
        let ids: BTreeMap<String, &str> =
            self.units.iter().map(|(unit, id)| (unit.as_str().to_lowercase(), &**id)).collect();
        let id_of = |unit: &Code| {
            ids.get(&unit.as_str().to_lowercase())
                .copied()
                .ok_or_else(|| NotWhole::UnknownUnit(unit.as_str().into()))
        };
        let chosen = filter.unit.as_ref().map(id_of).transpose()?;
        let (mut sums, mut unplaced) = (BTreeMap::<&str, Vec<usize>>::new(), 0);
        for visit in entries.iter().filter(|entry| month.keeps(entry)).filter_map(Entry::visit) {
            let id = visit.unit.as_ref().map_or(Ok(self.org_unit.as_deref()), |unit| id_of(unit).map(Some));
            if chosen.is_some() && id != Ok(chosen) {
                continue;
            }
            let Some(id) = id? else {
                unplaced += 1;
                continue;
            };
            for (sum, value) in
                sums.entry(id).or_insert_with(|| vec![0; self.values.len()]).iter_mut().zip(&self.values)
            {
                let is_of_age =
                    value.ages.is_empty() || visit.age.band().is_some_and(|band| value.ages.contains(&band));
                *sum += usize::from(is_of_age && value.figure.counts(visit));
            }
        }
        if unplaced > 0 {
            return Err(NotWhole::NoUnit(unplaced));
        }
        Ok((!sums.is_empty()).then(|| self.written(&month.month.replace('-', ""), &sums)))
    }

    /// A zero is written too, so that importing again puts an earlier figure right.
    fn written(&self, period: &str, sums: &BTreeMap<&str, Vec<usize>>) -> String {
        let values = sums.iter().flat_map(|(org_unit, sums)| {
            self.values.iter().zip(sums).map(move |(value, sum)| Value {
                data_element: &value.element,
                category_option_combo: value.combo.as_deref(),
                period,
                org_unit,
                value: sum.to_string(),
            })
        });
        let set = Set {
            id_scheme: self.has_codes.then_some("code"),
            data_set: self.data_set.as_deref(),
            period,
            org_unit: sums.keys().next().copied().filter(|_| sums.len() == 1),
            data_values: values.collect(),
        };
        serde_json::to_string(&set).unwrap_or_default()
    }
}
