//! `pumzi-pack KNOWN PROGRAM PACKED` packs with LZMA, as if `KNOWN` stood before the program. `web/unpack.ts` undoes it.

use std::io::Write;
use std::{env, fs};

use lzma_rust2::{LzmaOptions, LzmaWriter};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths: Vec<_> = env::args_os().skip(1).collect();
    let [known, program, packed] = &paths[..] else {
        return Err("usage: pumzi-pack KNOWN PROGRAM PACKED".into());
    };
    let program = fs::read(program)?;
    let options =
        LzmaOptions { preset_dict: Some(fs::read(known)?), nice_len: 273, ..LzmaOptions::with_preset(6) };
    // The header of a `.lzma` file, which the library leaves to us when there is a dictionary.
    let header =
        [&[options.get_props()][..], &options.dict_size.to_le_bytes(), &(program.len() as u64).to_le_bytes()];
    let mut writer = LzmaWriter::new_no_header(header.concat(), &options, false)?;
    writer.write_all(&program)?;
    Ok(fs::write(packed, writer.finish()?)?)
}
