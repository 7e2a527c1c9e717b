//! As much of the `wasm-bindgen` command as Trunk and scripts/site/ use, on its makers' library. setup.sh compiles this
//! where their build cannot be downloaded: theirs brings a web server and TLS, and five times the crates.

use std::env;
use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut bindgen, mut folder) = (Bindgen::new(), None);
    bindgen.typescript(true).omit_default_module_path(false);
    for argument in env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", "") => {
                println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION"));
                return Ok(());
            }
            ("--target", "web") => _ = bindgen.web(true)?,
            ("--no-typescript", "") => _ = bindgen.typescript(false),
            ("--out-name", name) => _ = bindgen.out_name(name),
            ("--out-dir", path) => folder = Some(path.to_owned()),
            _ if argument.starts_with('-') => return Err(format!("{argument} needs wasm-bindgen-cli").into()),
            _ => _ = bindgen.input_path(&argument),
        }
    }
    Ok(bindgen.generate(folder.ok_or("--out-dir=FOLDER is missing")?)?)
}
