//! The children's ages, in whatever unit a study's form asked for.

use pumzi_core::Age;
use pumzi_core::who::AgeBand;

use crate::{Column, Error, Table};

const AGE_WORDS: &str = "age* âge edad idade umri";
const DAYS_A_MONTH: f64 = 365.25 / 12.0;
/// The words for each unit, and the months in one, the most wanted first.
const UNITS: [(&str, f64); 4] = [
    ("month* mo mos mth mths m mois meses miezi agemonths ageinmonths", 1.0),
    ("day* d jours dias días siku agedays", 1.0 / DAYS_A_MONTH),
    ("week* wk wks w semaines semanas wiki ageweeks", 7.0 / DAYS_A_MONTH),
    ("year* yr yrs y ans anos años miaka ageyears", 12.0),
];

impl Table {
    /// The age in each row, from a column such as `age_months`, `Age (weeks)` or `age_band`.
    pub fn ages(&self) -> Result<Vec<Age>, Error> {
        let bands = self.names("ageband", AgeBand::ALL, AgeBand::name)?;
        let mut ages: Vec<Age> = bands.into_iter().map(|band| band.map_or(Age::Unknown, Age::Band)).collect();
        let with_unit = with_units(self);
        // A form that asks for years and months leaves neither column the whole age.
        let years = with_unit.iter().find(|&&(_, months)| months == 12.0).filter(|_| with_unit[0].1 == 1.0);
        let years = years.map(|&(column, _)| self.numbers(column)).transpose()?.unwrap_or_default();
        let Some(&(column, months_in_one)) = with_unit.first() else { return Ok(ages) };
        for (row, value) in self.numbers(column)?.into_iter().enumerate() {
            let whole_years = years.get(row).copied().flatten().map_or(0.0, f64::floor);
            match value {
                Some(..0.0) => return Err(self.bad_value(row, column, "cannot be an age")),
                // The first year has two cut-offs.
                Some(0.0) if months_in_one == 12.0 => {}
                Some(months @ ..12.0) if whole_years > 0.0 => {
                    ages[row] = Age::Months((12.0 * whole_years + months) as u16)
                }
                Some(value) => ages[row] = Age::Months((value * months_in_one) as u16),
                None => {}
            }
        }
        Ok(ages)
    }

    /// A note, if there is a column of ages that cannot be used.
    pub fn unused_ages(&self) -> Option<String> {
        let is_read = !with_units(self).is_empty() || self.find(&["ageband"]).is_some();
        let column = self.columns().iter().find(|column| is_age(column)).filter(|_| !is_read)?;
        Some(format!(
            "the ages in {} are not used, as it has no unit; name it \"age (months)\", or days, weeks or years",
            column.label()
        ))
    }
}

/// Each column of ages that has a unit, with the months in one.
fn with_units(table: &Table) -> Vec<(usize, f64)> {
    let find = |&(words, months): &(&str, f64)| {
        let in_unit = |column: &Column| {
            column.unit.as_deref().is_some_and(|unit| Column::named(0, unit, "").says(words))
        };
        let fits = |column: &Column| {
            (is_age(column) || column.name == "months") && (column.says(words) || in_unit(column))
        };
        Some((table.columns().iter().position(fits)?, months))
    };
    UNITS.iter().filter_map(find).collect()
}

fn is_age(column: &Column) -> bool {
    column.says(AGE_WORDS) && !column.says("gest* mother* matern* carer* group band agent*")
}
