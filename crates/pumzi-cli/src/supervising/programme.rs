//! `pumzi programme check`: reads a programme's file as a phone would, and says what it sets.

use std::path::{Path, PathBuf};

use anyhow::Context;
use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Age, Method};
use pumzi_programme::Programme;
use pumzi_programme::cases::CASES;
use pumzi_records::{Action, FOLLOW_UP_DAYS};

use super::text_of;
use crate::output::{self, Status};

/// Work with a programme's file
#[derive(clap::Subcommand)]
pub enum Command {
    /// Say what a programme's file sets, or the line and cause of its fault
    #[command(after_help = "Example:\n  pumzi programme check programme.toml")]
    Check {
        /// The programme's TOML file
        file: PathBuf,
    },
}

pub fn run(Command::Check { file }: &Command) -> anyhow::Result<Status> {
    let Programme { protocol, pass_mark, dhis2 } = read(file)?;
    let mut lines = vec![format!("{}: {}", file.display(), protocol.name)];
    for &band in AgeBand::ALL {
        let means = match protocol.fast_means(band) {
            Some(Action::Referred) => "refer",
            Some(_) => "treat",
            None => "follow the national guideline",
        };
        let signs = DangerSign::for_age(Age::Band(band))
            .iter()
            .filter(|&&sign| protocol.asks(sign, Some(Age::Band(band))));
        let signs: Vec<&str> = signs.map(|sign| sign.name()).collect();
        lines.push(format!(
            "{}: fast from {}, {means}. Signs: {}",
            band.name(),
            band.cut_off(),
            signs.join(", ")
        ));
    }
    let methods: Vec<&str> =
        Method::ALL.iter().filter(|&&method| protocol.allows(method)).map(|method| method.name()).collect();
    lines.push(format!(
        "Methods: {}{}",
        methods.join(", "),
        if protocol.full_minute { "; always a full minute" } else { "" }
    ));
    lines.push(format!("Follow-up: day {}", protocol.follow_up_days.unwrap_or(FOLLOW_UP_DAYS)));
    for advice in &protocol.advice {
        let ages: String = advice.ages.iter().map(|band| [", ", band.name()].concat()).collect();
        let when = advice.after.map_or("danger", |class| class.name());
        lines.extend(
            advice.texts.iter().map(|(language, text)| format!("Advice ({when}{ages}; {language}): {text}")),
        );
    }
    lines.push(format!("Pass mark: {pass_mark} of {CASES}"));
    lines.extend(dhis2.map(|ids| format!("DHIS2: values {}, units {}", ids.values.len(), ids.units.len())));
    output::line(lines.join("\n"))?;
    Ok(Status::Answered)
}

pub fn read(path: &Path) -> anyhow::Result<Programme> {
    let programme =
        text_of(path, pumzi_programme::MAX_FILE_BYTES).and_then(|text| Ok(Programme::read(&text)?));
    programme.with_context(|| path.display().to_string())
}
