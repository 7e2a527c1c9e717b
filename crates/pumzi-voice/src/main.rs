//! Checks a host's pack for the site's build, with the reader that phones use. It reads standard input, writes the
//! pack to standard output in the form that the counter relies on, and tells standard error what it holds.

use std::io::{self, Read, Write};
use std::process::ExitCode;

use pumzi_voice::{Clip, MAX_BYTES, Pack, script};

fn main() -> ExitCode {
    if let Err(cause) = check() {
        eprintln!("{cause}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn check() -> Result<(), Box<dyn std::error::Error>> {
    let mut file = Vec::new();
    io::stdin().take(MAX_BYTES as u64 + 1).read_to_end(&mut file)?;
    let (pack, script) = (Pack::read(&file)?, script());
    let lengths: Vec<f32> = script.iter().filter_map(|&prompt| pack.get(prompt).map(Clip::seconds)).collect();
    if lengths.is_empty() {
        return Err("the pack holds none of the script's lines".into());
    }
    io::stdout().write_all(pack.write().as_bytes())?;
    eprintln!("{} of {} lines, {:.0} s", lengths.len(), script.len(), lengths.iter().sum::<f32>());
    Ok(())
}
