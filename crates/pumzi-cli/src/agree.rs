//! `pumzi agree`: how well measured rates agree with a reference.

use std::path::PathBuf;

use anyhow::Context;
use pumzi_study::agreement::{self, Agreement, ENOUGH_PAIRS, Estimate, Pair};
use pumzi_study::pairs::Pairs;
use serde_json::{Map, Value, json};

use crate::input;
use crate::output::{self, Status};

/// Compare measured rates with a reference: bias, limits of agreement, and agreement on fast breathing
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  pumzi agree pairs.csv\n  pumzi agree pumzi-counts-2026-03-02.csv --json"
)]
pub struct Args {
    /// A table with columns `reference` and `measured` (or `rate`, as in the app's CSV), and optionally
    /// `method` and `age_months` or `age_band`. Summary rows, and rows that lack either rate, are left out
    file: PathBuf,
    /// The column of reference rates, where its title does not tell
    #[arg(long, value_name = "NAME")]
    reference: Option<String>,
    /// The column of measured rates, where its title does not tell
    #[arg(long, value_name = "NAME")]
    measured: Option<String>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    let read = |bytes: &[u8]| Pairs::read(bytes, args.reference.as_deref(), args.measured.as_deref());
    let Pairs { pairs, accepted, left_out, notes } = input::table(&args.file, read)?;
    notes.iter().for_each(|note| output::remark(format_args!("pumzi: {note}")));
    let all = Agreement::of(&pairs).with_context(|| {
        format!("{}: too few pairs: {} with both rates, and 2 are needed", args.file.display(), pairs.len())
    })?;
    let rows = pairs.len() + left_out;
    let methods: Vec<_> =
        agreement::by_method(&pairs).into_iter().map(|(key, pairs)| (key.name(), pairs)).collect();
    let ages: Vec<_> =
        agreement::by_age(&pairs).into_iter().map(|(key, pairs)| (key.name(), pairs)).collect();

    if args.json {
        let each = |groups: &[(&str, Vec<Pair>)]| -> Map<String, Value> {
            groups.iter().map(|(name, pairs)| (name.to_string(), as_json(pairs))).collect()
        };
        let mut answer = as_json(&pairs);
        answer["left_out"] = left_out.into();
        answer["notes"] = notes.into();
        answer["by_method"] = each(&methods).into();
        answer["by_age"] = each(&ages).into();
        if accepted.len() < pairs.len() {
            answer["turned_down"] = (pairs.len() - accepted.len()).into();
            answer["accepted"] = as_json(&accepted);
        }
        output::json(&answer)?;
    } else {
        output::line(as_text("all", &pairs))?;
        let kept = [("without those turned down", accepted)];
        for (name, pairs) in
            kept.iter().chain(&methods).chain(&ages).filter(|(_, pairs)| pairs.len() < all.pairs)
        {
            output::line(format_args!("\n{}", as_text(name, pairs)))?;
        }
    }
    if left_out > 0 {
        output::remark(format_args!("pumzi: left out {left_out} of {rows} rows, which lack a rate"));
    }
    Ok(Status::Answered)
}

fn as_json(pairs: &[Pair]) -> Value {
    let found = Agreement::of(pairs);
    let mut object = json!({ "pairs": pairs.len(), "too_few": found.is_none_or(|found| found.is_too_few()) });
    if let Some(found) = found {
        object["sd"] = found.sd.into();
        for (field, _, estimate) in found.figures() {
            object[field] = json!(estimate.map(|estimate| estimate.value));
            object[format!("{field}_ci")] = json!(estimate.map(|estimate| [estimate.low, estimate.high]));
        }
    }
    object
}

fn as_text(name: &str, pairs: &[Pair]) -> String {
    let Some(found) = Agreement::of(pairs) else { return format!("{name}: too few pairs for any figure") };
    let mut text = format!("{name}: {} pairs", found.pairs);
    if found.is_too_few() {
        text += &format!(", too few to rely on (collect {ENOUGH_PAIRS} or more)");
    }
    for (_, label, estimate) in found.figures() {
        if let Some(Estimate { value, low, high }) = estimate {
            text += &format!("\n  {label:<13}{value:>7.2}  (95% CI {low:.2} to {high:.2})");
        }
    }
    text
}
