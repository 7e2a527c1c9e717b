//! Turns each sentence of `locales/en.toml` into a function, so that a wrong key or placeholder does not compile.
//!
//! A function holds only its sentence's key. `scripts/site/words.mjs` finds those keys in a compiled page, and gives
//! that page a file of just those sentences in each language.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const SOURCE: &str = "../../locales/en.toml";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={SOURCE}");
    let mut sections: BTreeMap<String, BTreeMap<String, String>> =
        toml::from_str(&fs::read_to_string(SOURCE)?).map_err(|error| format!("{SOURCE}: {error}"))?;
    sections.remove("language");

    let mut rust = String::new();
    for (section, sentences) in &sections {
        writeln!(rust, "/// The `[{section}]` section.\npub mod r#{section} {{")?;
        for (key, english) in sentences {
            let held = format!("{section}.{key}");
            writeln!(rust, "#[doc = {:?}]", format!("`` {english} ``"))?;
            writeln!(rust, "{}", function(key, &held, &placeholders(english)))?;
        }
        rust += "}\n";
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("text.rs"), rust)?)
}

fn function(key: &str, held: &str, names: &[&str]) -> String {
    if names.is_empty() {
        return format!("pub fn r#{key}() -> &'static str {{ crate::language::pick({held:?}) }}");
    }
    let parameters: String = names.iter().map(|name| format!("r#{name}: impl std::fmt::Display, ")).collect();
    let values: String = names.iter().map(|name| format!("&r#{name}, ")).collect();
    let names = names.join(" ");
    format!(
        "pub fn r#{key}({parameters}) -> String {{ crate::language::fill({held:?}, {names:?}, &[{values}]) }}"
    )
}

/// The names in braces, each once, in order of first use.
fn placeholders(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for (name, _) in text.split('{').skip(1).filter_map(|rest| rest.split_once('}')) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}
