//! `pumzi spiro`: measures and judges one blow in a recording of flow.

use std::path::PathBuf;

use anyhow::Context;
use pumzi_spiro::{
    Blow, Calibration, InputError, Judgement, Norm, Person, Prediction, Refusal, Room, Sex, read_flow,
};
use serde_json::{Value, json};

use crate::input;
use crate::output::{self, Status, WrongCall};
use crate::told::ClockArgs;

/// Measure and judge one spirometry blow
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pumzi spiro blow.csv --json
  pumzi spiro blow.csv --temperature 28 --pressure 850
  pumzi spiro export.csv --btps --age-years 40 --sex male --height 175
  pumzi spiro blow.csv --temperature 24 --age-years 10 --sex female --height 140")]
pub struct Args {
    /// A table with the columns t and flow, in s and L/s, breathing out positive
    file: PathBuf,
    #[command(flatten)]
    clock: ClockArgs,
    /// Breathing out is negative in this file
    #[arg(long)]
    out_negative: bool,
    /// The file is already corrected to BTPS, as a clinical spirometer's export is
    #[arg(long, visible_alias = "corrected", conflicts_with = "temperature")]
    btps: bool,
    /// Correct to BTPS from this temperature, in °C: the room's, or the air's at the sensor if that is known
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    temperature: Option<f64>,
    /// The room's air pressure, in hPa
    #[arg(long, value_name = "HPA", default_value_t = 1013.25, requires = "temperature")]
    pressure: f64,
    /// The room's relative humidity, which corrects the breath in
    #[arg(long, value_name = "PERCENT", default_value_t = 50.0, requires = "temperature")]
    humidity: f64,
    /// Judge by this age. With --sex, --height and --temperature or --btps, add GLI Global 2022 predictions
    #[arg(long, value_name = "YEARS")]
    age_years: Option<f64>,
    /// Sex at birth: female or male
    #[arg(long, requires_all = ["age_years", "height"], value_parser = |text: &str| text.parse::<Sex>().or(Err("give female or male")))]
    sex: Option<Sex>,
    /// Standing height, in cm
    #[arg(long, value_name = "CM", requires_all = ["age_years", "sex"])]
    height: Option<f64>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    let wrong = |error: InputError| WrongCall(error.to_string());
    let room =
        args.temperature.map(|c| Room::new(c, args.pressure, args.humidity)).transpose().map_err(wrong)?;
    let person = args.age_years.zip(args.sex).zip(args.height);
    let person =
        person.map(|((age, sex), height)| Person::new(age, sex, height)).transpose().map_err(wrong)?;
    if args.age_years.is_some_and(|years| !Person::AGES.contains(&years)) {
        return Err(wrong(InputError::Age).into());
    }
    let read =
        input::whole(&args.file).and_then(|bytes| Ok(read_flow(&args.clock.request().reader(), &bytes)?));
    let mut samples = read.with_context(|| args.file.display().to_string())?;
    if args.out_negative {
        samples.iter_mut().for_each(|sample| sample.value = -sample.value);
    }
    let blow = match Blow::measure(&samples, &Calibration::FLOW, room) {
        Ok(blow) => blow,
        Err(refusal) => return refuse(refusal, args),
    };
    // The equations are of volumes in the lungs, which are up to a tenth larger than in the room.
    let is_btps = args.btps || room.is_some();
    let prediction = person.filter(|_| is_btps).and_then(Prediction::of);
    let note = (person.is_some() && prediction.is_none()).then_some(if is_btps {
        "No prediction: the age or height is outside the range of the GLI Global 2022 equations."
    } else {
        "No prediction: give the room's --temperature, or --btps if the file is already corrected."
    });
    let is_young = args.age_years.is_some_and(|years| years < Person::YOUNG_UNDER_YEARS);
    let btps = room.map(Room::btps).or(args.btps.then_some(1.0));
    if args.json {
        let mut json = as_json(&blow, blow.judge(is_young), btps, prediction);
        note.inspect(|&note| json["note"] = note.into());
        output::json(&json)?;
    } else {
        output::line(as_text(&blow, is_young, btps, prediction))?;
        note.inspect(|note| output::remark(note));
    }
    Ok(Status::Answered)
}

fn refuse(refusal: Refusal, args: &Args) -> anyhow::Result<Status> {
    let message = match refusal {
        Refusal::WrongSign if args.out_negative => {
            "breathing out is positive here; leave out --out-negative".into()
        }
        Refusal::WrongSign => format!("{refusal}; give --out-negative"),
        _ => refusal.to_string(),
    };
    let json = json!({ "outcome": "refused", "reason": refusal, "message": message });
    output::line(if args.json { json.to_string() } else { format!("No result: {message}.") })?;
    Ok(Status::Refused)
}

/// Each predicted index: its JSON name, its label, its norm and what was blown.
fn compared(blow: &Blow, prediction: Prediction) -> [(&'static str, &'static str, Norm, f64); 3] {
    [
        ("fvc", "FVC", prediction.fvc, blow.indices.fvc),
        ("fev1", "FEV1", prediction.fev1, blow.indices.fev1),
        ("fev1_fvc", "FEV1/FVC", prediction.ratio, blow.indices.ratio()),
    ]
}

fn as_json(blow: &Blow, judgement: Judgement, btps: Option<f64>, prediction: Option<Prediction>) -> Value {
    let mut json = json!(blow.indices);
    json["outcome"] = json!("blow");
    json["fev1_fvc"] = json!(blow.indices.ratio());
    json["btps"] = json!(btps);
    json["faults"] = json!(blow.faults);
    json["quality"] = json!({ "fev1": judgement.fev1, "fev0_75": judgement.fev0_75, "fvc": judgement.fvc });
    for (name, _, norm, blown) in prediction.into_iter().flat_map(|prediction| compared(blow, prediction)) {
        json["reference"][name] = json!({ "predicted": norm.predicted, "lower_limit": norm.lower_limit(), "z": norm.z_score(blown) });
    }
    json
}

fn as_text(blow: &Blow, is_young: bool, btps: Option<f64>, prediction: Option<Prediction>) -> String {
    let (indices, judgement) = (blow.indices, blow.judge(is_young));
    let faults: Vec<&str> = blow.faults.iter().map(Into::into).collect();
    let mut lines = vec![
        format!("FVC {:.2} L, FEV1 {:.2} L, FEV1/FVC {:.2}", indices.fvc, indices.fev1, indices.ratio()),
        format!("PEF {:.2} L/s, FEF25-75 {:.2} L/s", indices.pef, indices.fef25_75),
        format!("Expiratory time {:.1} s, back-extrapolated volume {:.3} L", indices.fet, indices.bev),
        btps.map_or("No BTPS correction".into(), |factor| format!("BTPS factor {factor:.3}")),
        format!("FEV1 is {}, FVC is {}", <&str>::from(judgement.fev1), <&str>::from(judgement.fvc)),
        format!("Faults: {}", if faults.is_empty() { "none".into() } else { faults.join(", ") }),
    ];
    if let Some(litres) = indices.fev0_75.filter(|_| is_young) {
        lines.push(format!("FEV0.75 {litres:.2} L is {}", <&str>::from(judgement.fev0_75)));
    }
    for (_, label, norm, blown) in prediction.into_iter().flat_map(|prediction| compared(blow, prediction)) {
        let (predicted, limit, z) = (norm.predicted, norm.lower_limit(), norm.z_score(blown));
        lines.push(format!("{label}: predicted {predicted:.2}, lower limit {limit:.2}, z-score {z:.2}"));
    }
    lines.join("\n")
}
