//! Tells what kind of recording a path holds, and counts it.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use pumzi_core::{Method, Plan, Progress};
use pumzi_files::{Cause, MAX_FILE_BYTES, Opened, Reader};

use crate::answer::Answer;
use crate::{input, video};

/// Enough of a file to tell text from video.
const HEAD_BYTES: u64 = 1024;

/// A phone has four motion sensors: acceleration with and without gravity, gravity, and rotation.
const MOST_PARTS: usize = 4;

const GRAVITY_REMOVED: &str = "Breathing shows as a tilt against gravity, which this file has had removed. \
    Give it together with the gyroscope's, gravity's or total acceleration's file.";

/// A file's name and content.
type Part = (String, Vec<u8>);

/// How to count a recording, and what its user has said about it.
pub struct Request {
    pub plan: Plan,
    pub column: Option<String>,
    pub sample_hz: Option<f64>,
    pub block: Option<usize>,
}

/// A counted recording.
pub struct Replay {
    pub answer: Answer,
    pub progress: Progress,
    /// What each column was taken to be.
    pub columns: Vec<String>,
    /// What was left out or guessed, and any advice.
    pub note: Option<String>,
}

impl Replay {
    /// With nothing to remark on.
    pub fn new(answer: Answer, progress: Progress) -> Self {
        Self { answer, progress, columns: Vec::new(), note: None }
    }

    /// Counts a file of any kind, or a folder that holds an unpacked export.
    pub fn of_path(path: &Path, request: &Request) -> anyhow::Result<Self> {
        let replay =
            if path.is_dir() { Self::of_folder(path, request) } else { Self::of_file(path, request) };
        replay.with_context(|| path.display().to_string())
    }

    /// Counts several files as one recording, if they are a WFDB header and its signal files, or if each holds a
    /// different motion sensor over the same time.
    pub fn of_parts(paths: &[PathBuf], request: &Request) -> anyhow::Result<Option<Self>> {
        // A pipe can be read only once, and must be kept for when the files turn out to be separate.
        if paths.len() > MOST_PARTS || !paths.iter().all(|path| path.is_file()) {
            return Ok(None);
        }
        if let Some(header) = wfdb_header(&paths[0])
            && paths.iter().all(|path| wfdb_header(path).as_ref() == Some(&header))
        {
            return Self::of_path(&header, request).map(Some);
        }
        let Ok(parts) = load(paths) else { return Ok(None) };
        let is_part =
            |part| request.open(std::slice::from_ref(part)).is_ok_and(|alone| alone.is_one_motion_sensor());
        let whole = parts.iter().all(is_part).then(|| request.open(&parts).ok()).flatten();
        whole.map(|opened| Self::of(&opened, request.plan)).transpose()
    }

    fn of_folder(path: &Path, request: &Request) -> anyhow::Result<Self> {
        let mut paths =
            fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<anyhow::Result<Vec<_>>>()?;
        paths.retain(|path| path.is_file() && pumzi_files::is_part_of_export(&name(path)));
        paths.sort();
        ensure!(!paths.is_empty(), "this folder holds no CSV files");
        Self::of_parts_in_memory(load(&paths)?, request)
    }

    fn of_file(path: &Path, request: &Request) -> anyhow::Result<Self> {
        if let Some(header) = wfdb_header(path) {
            let bytes = input::whole(&header)?;
            let beside = pumzi_files::companions(pumzi_files::File { name: &name(&header), bytes: &bytes });
            let mut paths: Vec<PathBuf> = beside.iter().map(|name| header.with_file_name(name)).collect();
            // The reader names a missing file, if it is the one that holds the breathing.
            paths.retain(|path| path.is_file() && *path != header);
            paths.push(header);
            return Self::of_parts_in_memory(load(&paths)?, request);
        }
        let mut file = File::open(path)?;
        let mut head = Vec::new();
        file.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        if is_video(path, &head) {
            let ((outcome, progress), note) = video::count(path, request.plan, request.sample_hz)?;
            let answer = Answer::new(outcome, &progress, request.plan.age, Method::Camera);
            return Ok(Self::new(answer, progress).with_notes(note.as_slice()));
        }
        Self::of_parts_in_memory(vec![(name(path), input::rest(file, head)?)], request)
    }

    fn of_parts_in_memory(parts: Vec<Part>, request: &Request) -> anyhow::Result<Self> {
        let opened = request.open(&parts)?;
        drop(parts);
        Self::of(&opened, request.plan)
    }

    fn of(opened: &Opened, plan: Plan) -> anyhow::Result<Self> {
        let (outcome, progress) = opened.count(plan)?;
        let columns: Vec<String> = opened.columns().iter().map(ToString::to_string).collect();
        let answer =
            Answer::new(outcome, &progress, plan.age, opened.method()).with("columns", columns.clone());
        let advice = opened.lacks_gravity().then(|| GRAVITY_REMOVED.to_owned());
        let blocks = (opened.blocks() > 1).then(|| "Choose another with --block.".to_owned());
        let guess = opened.guessed_time().map(|guess| format!("{guess} Or give --sample-rate."));
        let notes = [advice.as_slice(), opened.notes(), blocks.as_slice(), guess.as_slice()].concat();
        Ok(Self { columns, ..Self::new(answer, progress) }.with_notes(&notes))
    }

    fn with_notes(mut self, notes: &[String]) -> Self {
        if !notes.is_empty() {
            self.answer = self.answer.with("note", notes.join(" "));
            self.note = Some(notes.join(" "));
        }
        self
    }
}

impl Request {
    fn open(&self, parts: &[Part]) -> Result<Opened, pumzi_files::Error> {
        let mut reader = Reader::default().workbooks();
        if let Some(column) = &self.column {
            reader = reader.column(column);
        }
        if let Some(hz) = self.sample_hz {
            reader = reader.sample_rate(hz);
        }
        if let Some(number) = self.block {
            reader = reader.block(number);
        }
        reader.open(&parts.iter().map(|(name, bytes)| pumzi_files::File { name, bytes }).collect::<Vec<_>>())
    }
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
    // An MP4 opens with a length, whose zeros can pass for UTF-16.
    let is_known = head.starts_with(b"YUV4MPEG2") || head.get(4..8) == Some(b"ftyp");
    let is_binary = pumzi_files::decode(head).is_err_and(|error| error.cause == Cause::NotText);
    let is_named =
        ["csv", "tsv", "txt", "log", "zip", "xlsx", "edf", "bdf", "dat"].contains(&extension(path).as_str());
    is_known || (is_binary && !is_named && !head.starts_with(b"0       "))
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
