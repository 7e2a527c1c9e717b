//! Tells what kind of recording a path holds, and opens it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use pumzi_files::{Cause, HEAD_BYTES, MAX_FILE_BYTES, Opened, Reader};
use pumzi_study::Request;

use crate::input;
use crate::video::{self, Video};

/// Enough of a file to tell text from video.
const TELLING_BYTES: usize = 1024;

/// A phone has four motion sensors: acceleration with and without gravity, gravity, and rotation.
const MOST_PARTS: usize = 4;

const GRAVITY_REMOVED: &str = "Breathing shows as a tilt against gravity, which this file has had removed. \
    Give it together with the gyroscope's, gravity's or total acceleration's file.";

/// A file's name and content.
type Part = (String, Vec<u8>);

pub enum Recording {
    Samples(Box<Opened>),
    Video(Video),
}

impl Recording {
    /// Opens a file of any kind, or a folder that holds an unpacked export.
    pub fn of_path(path: &Path, request: &Request) -> anyhow::Result<Self> {
        let opened = if path.is_dir() { of_folder(path, request) } else { of_file(path, request) };
        opened.with_context(|| path.display().to_string())
    }

    /// Opens several files as one recording, if they are a WFDB header and its signal files, or if each holds a
    /// different motion sensor over the same time.
    pub fn of_paths(paths: &[PathBuf], request: &Request) -> anyhow::Result<Option<Self>> {
        if let [path] = paths {
            return Self::of_path(path, request).map(Some);
        }
        // A pipe can be read only once, and must be kept for when the files turn out to be separate.
        if paths.len() > MOST_PARTS || !paths.iter().all(|path| path.is_file()) {
            return Ok(None);
        }
        if let Some(header) = wfdb_header(&paths[0])
            && paths.iter().all(|path| wfdb_header(path).as_ref() == Some(&header))
        {
            return Self::of_path(&header, request).map(Some);
        }
        let (Ok(parts), reader) = (load(paths), request.reader()) else { return Ok(None) };
        let is_part = |part| reader.open(&[file(part)]).is_ok_and(|alone| alone.is_one_motion_sensor());
        Ok(parts.iter().all(is_part).then(|| open(&reader, &parts).ok()).flatten())
    }

    /// What each column was taken to be.
    pub fn columns(&self) -> Vec<String> {
        match self {
            Self::Samples(opened) => opened.columns().iter().map(ToString::to_string).collect(),
            Self::Video(_) => Vec::new(),
        }
    }

    /// What was left out or scaled, and any advice.
    pub fn notes(&self) -> Vec<String> {
        let opened = match self {
            Self::Samples(opened) => opened,
            Self::Video(video) => return video.note().into_iter().collect(),
        };
        let advice = opened.lacks_gravity().then(|| GRAVITY_REMOVED.to_owned());
        let blocks = (opened.blocks() > 1).then(|| "Choose another with --block.".to_owned());
        [advice.as_slice(), opened.notes(), blocks.as_slice()].concat()
    }
}

fn of_folder(path: &Path, request: &Request) -> anyhow::Result<Recording> {
    let mut paths = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file() && pumzi_files::is_part_of_export(&name(path)));
    paths.sort();
    ensure!(!paths.is_empty(), "this folder holds no CSV files");
    open(&request.reader(), &load(&paths)?)
}

fn of_file(path: &Path, request: &Request) -> anyhow::Result<Recording> {
    let (header, reader) = (wfdb_header(path), request.reader());
    let path = header.as_deref().unwrap_or(path);
    let (mut source, mut head) = (File::open(path)?, (name(path), Vec::new()));
    read_on(&mut source, &mut head.1)?;
    if header.is_none() && is_video(path, &head.1[..head.1.len().min(TELLING_BYTES)]) {
        return Ok(Recording::Video(Video::open(path, request)?));
    }
    let Some(mut gathering) = reader.gathering(&[file(&head)])? else {
        return open(&reader, &[(head.0, input::rest(source, head.1)?)]);
    };
    let mut piece = Vec::new();
    if header.is_some() {
        let beside = pumzi_files::companions(file(&head)).into_iter().map(|name| path.with_file_name(name));
        let beside: Vec<PathBuf> = beside.filter(|path| path.is_file()).collect();
        let sizes = beside.iter().map(|path| (name(path), path.metadata().map_or(0, |file| file.len())));
        source = File::open(&beside[gathering.find(sizes)?])?;
    } else {
        gathering.find([(&head.0, source.metadata()?.len())])?;
        gathering.push(&head.1)?;
    }
    while read_on(&mut source, &mut piece)? > 0 {
        gathering.push(&piece)?;
    }
    Ok(Recording::Samples(Box::new(gathering.finish()?)))
}

/// Puts the next stretch of a file in place of the last.
fn read_on(file: &mut File, piece: &mut Vec<u8>) -> std::io::Result<usize> {
    piece.clear();
    file.take(HEAD_BYTES as u64).read_to_end(piece)
}

fn open(reader: &Reader, parts: &[Part]) -> anyhow::Result<Recording> {
    Ok(Recording::Samples(Box::new(reader.open(&parts.iter().map(file).collect::<Vec<_>>())?)))
}

fn file((name, bytes): &Part) -> pumzi_files::File<'_> {
    pumzi_files::File { name, bytes }
}

/// The header of the WFDB record that this file is part of.
fn wfdb_header(path: &Path) -> Option<PathBuf> {
    match extension(path).as_str() {
        "hea" => Some(path.to_owned()),
        "dat" => Some(path.with_extension("hea")).filter(|header| header.is_file()),
        _ => None,
    }
}

/// Video containers are too many to list, so whatever is neither text nor a zip is left to ffmpeg,
/// unless its name or its start says that it is a recording of another kind.
fn is_video(path: &Path, head: &[u8]) -> bool {
    let is_binary = pumzi_files::decode(head).is_err_and(|error| error.cause == Cause::NotText);
    let is_named =
        ["csv", "tsv", "txt", "log", "zip", "xlsx", "edf", "bdf", "dat"].contains(&extension(path).as_str());
    video::is_surely_video(head) || (is_binary && !is_named && !head.starts_with(b"0       "))
}

/// Each file's name and content, within the size limit for them all.
fn load(paths: &[PathBuf]) -> anyhow::Result<Vec<Part>> {
    let size = paths.iter().map(|path| Ok(path.metadata()?.len())).sum::<anyhow::Result<u64>>()?;
    ensure!(size <= MAX_FILE_BYTES as u64, Cause::TooLarge);
    paths.iter().map(|path| Ok((name(path), input::whole(path)?))).collect()
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
