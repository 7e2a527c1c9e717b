//! `pumzi spiro`: measures and judges one blow in a recording of flow.

use std::path::PathBuf;

use pumzi_spiro::{Blow, Calibration, InputError, Norm, Person, Prediction, Room, Sex, read_flow};
use serde_json::{Value, json};

use crate::input;
use crate::output::{self, Status, WrongCall};

/// Measure and judge one spirometry blow
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pumzi spiro blow.csv --json
  pumzi spiro blow.csv --temperature 28 --pressure 850
  pumzi spiro blow.csv --temperature 24 --age-years 10 --sex female --height 140")]
pub struct Args {
    /// A table with the columns t and flow, in s and L/s, breathing out positive
    file: PathBuf,
    /// Correct to BTPS from this room temperature, in °C
    #[arg(long, value_name = "C", allow_negative_numbers = true)]
    temperature: Option<f64>,
    /// The room's air pressure, in hPa
    #[arg(long, value_name = "HPA", default_value_t = 1013.25, requires = "temperature")]
    pressure: f64,
    /// The room's relative humidity, which corrects the breath in
    #[arg(long, value_name = "PERCENT", default_value_t = 50.0, requires = "temperature")]
    humidity: f64,
    /// Add GLI Global 2022 predictions for this age
    #[arg(long, value_name = "YEARS", requires_all = ["sex", "height"])]
    age_years: Option<f64>,
    /// Sex at birth: female or male
    #[arg(long, requires = "age_years", value_parser = |text: &str| text.parse::<Sex>().or(Err("give female or male")))]
    sex: Option<Sex>,
    /// Standing height, in cm
    #[arg(long, value_name = "CM", requires = "age_years")]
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
    let prediction = person.and_then(Prediction::of);
    if person.is_some() && prediction.is_none() {
        output::remark(
            "No prediction: the age or height is outside the range of the GLI Global 2022 equations.",
        );
    }

    let (samples, guess) = input::table(&args.file, read_flow)?;
    guess.inspect(|guess| output::remark(format_args!("pumzi: {guess}")));
    match Blow::measure(&samples, &Calibration::FLOW, room) {
        Ok(blow) if args.json => output::json(&as_json(&blow, room, prediction))?,
        Ok(blow) => output::line(as_text(&blow, room, prediction))?,
        Err(refusal) => {
            let json = json!({ "outcome": "refused", "reason": refusal, "message": refusal.to_string() });
            output::line(if args.json { json.to_string() } else { format!("No result: {refusal}.") })?;
            return Ok(Status::Refused);
        }
    }
    Ok(Status::Answered)
}

/// Each predicted index: its JSON name, its label, its norm and what was blown.
fn compared(blow: &Blow, prediction: Prediction) -> [(&'static str, &'static str, Norm, f64); 3] {
    [
        ("fvc", "FVC", prediction.fvc, blow.indices.fvc),
        ("fev1", "FEV1", prediction.fev1, blow.indices.fev1),
        ("fev1_fvc", "FEV1/FVC", prediction.ratio, blow.indices.ratio()),
    ]
}

fn as_json(blow: &Blow, room: Option<Room>, prediction: Option<Prediction>) -> Value {
    let judgement = blow.judge();
    let mut json = json!(blow.indices);
    json["outcome"] = json!("blow");
    json["fev1_fvc"] = json!(blow.indices.ratio());
    json["btps"] = json!(room.map(Room::btps));
    json["faults"] = json!(blow.faults);
    json["quality"] = json!({ "fev1": judgement.fev1, "fvc": judgement.fvc });
    for (name, _, norm, blown) in prediction.into_iter().flat_map(|prediction| compared(blow, prediction)) {
        json["reference"][name] = json!({ "predicted": norm.predicted, "lower_limit": norm.lower_limit(), "z": norm.z_score(blown) });
    }
    json
}

fn as_text(blow: &Blow, room: Option<Room>, prediction: Option<Prediction>) -> String {
    let (indices, judgement) = (blow.indices, blow.judge());
    let faults: Vec<&str> = blow.faults.iter().map(Into::into).collect();
    let mut lines = vec![
        format!("FVC {:.2} L, FEV1 {:.2} L, FEV1/FVC {:.2}", indices.fvc, indices.fev1, indices.ratio()),
        format!("PEF {:.2} L/s, FEF25-75 {:.2} L/s", indices.pef, indices.fef25_75),
        format!("Expiratory time {:.1} s, back-extrapolated volume {:.3} L", indices.fet, indices.bev),
        room.map_or("No BTPS correction".into(), |room| format!("BTPS factor {:.3}", room.btps())),
        format!("FEV1 is {}, FVC is {}", <&str>::from(judgement.fev1), <&str>::from(judgement.fvc)),
        format!("Faults: {}", if faults.is_empty() { "none".into() } else { faults.join(", ") }),
    ];
    for (_, label, norm, blown) in prediction.into_iter().flat_map(|prediction| compared(blow, prediction)) {
        let (predicted, limit, z) = (norm.predicted, norm.lower_limit(), norm.z_score(blown));
        lines.push(format!("{label}: predicted {predicted:.2}, lower limit {limit:.2}, z-score {z:.2}"));
    }
    lines.join("\n")
}
