//! A test as a record in the phone's store: a flat summary for history and CSV, with the whole test attached.

use pumzi_records::{Spirometry, SpirometryRecord};
use pumzi_spiro::{OpenError, Test};
use pumzi_web::store::{self, StoreError, Unsaved};

use crate::sitting::Sitting;

/// Why a saved test is not shown.
#[derive(Clone, Copy, PartialEq)]
pub enum NotOpened {
    Missing,
    Newer,
}

pub async fn save(Sitting { test, mut record, .. }: Sitting) -> Result<(), StoreError> {
    record.body = flatten(&test, record.body.site);
    let attachments = vec![(record.id.clone(), test.to_json())];
    store::put(&Unsaved { text: record.to_json(), id: record.id, attachments }).await
}

pub async fn open(id: &str) -> Result<Sitting, NotOpened> {
    let (Ok(Some(text)), Ok(Some(json))) = (store::stored(id).await, store::attachment(id).await) else {
        return Err(NotOpened::Missing);
    };
    let record = SpirometryRecord::read(&text).map_err(|_| NotOpened::Missing)?;
    match Test::from_json(&json) {
        Ok(test) => Ok(Sitting { test, record, is_example: false }),
        Err(OpenError::Newer) => Err(NotOpened::Newer),
        Err(OpenError::Damaged) => Err(NotOpened::Missing),
    }
}

fn flatten(test: &Test, site: String) -> Spirometry {
    let (person, room, summary) = (test.person, test.room, test.summary());
    let best = summary.best_blow.map(|blow| test.blows()[blow].indices);
    // Millilitres, as the grades are counted. More digits would only be noise in a spreadsheet.
    let round = |value: f64| (value * 1000.0).round() / 1000.0;
    let [fev1_z, fvc_z, fev1_fvc_z] = summary.z_scores().map(|z| z.map(round));
    let name = |name: &'static str| name.to_owned();
    Spirometry {
        age_years: round(person.age_years()),
        sex: name(person.sex().into()),
        height_cm: round(person.height_cm()),
        weight_kg: person.weight_kg().map(round),
        smoking: name(person.smoking().into()),
        site,
        temperature_c: round(room.temperature_c()),
        pressure_hpa: room.pressure_hpa(),
        humidity_percent: room.humidity_percent(),
        blows: test.blows().len() as u8,
        fev1_l: summary.fev1.map(round),
        fvc_l: summary.fvc.map(round),
        fev1_fvc: summary.ratio.map(round),
        pef_l_s: best.map(|best| round(best.pef)),
        fef2575_l_s: best.map(|best| round(best.fef25_75)),
        fev1_z,
        fvc_z,
        fev1_fvc_z,
        fev1_grade: name(summary.fev1_grade.into()),
        fvc_grade: name(summary.fvc_grade.into()),
        reading: name(summary.reading.into()),
    }
}
