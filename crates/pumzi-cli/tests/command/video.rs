//! `pumzi rate` on video: y4m by itself, and other formats through ffmpeg, which these tests need.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use pumzi_core::camera::simulate::{Clip, Scene};
use pumzi_core::simulate::Breathing;
use serde_json::Value;

const RATE: f64 = 62.0;

fn file(name: &str, bytes: &[u8]) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("video-{name}"));
    fs::write(&path, bytes).unwrap();
    path
}

/// Twelve seconds of a breathing child. `planes` turns a frame's grey levels into its bytes.
fn y4m(layout: &str, planes: impl Fn(&[u8]) -> Vec<u8>) -> Vec<u8> {
    let mut bytes = format!("YUV4MPEG2 W320 H240 F15:1 {layout}\n").into_bytes();
    for (_, frame) in Clip::new(&Breathing::new(RATE, 3), Scene::Example, 3).take(180) {
        bytes.extend(b"FRAME\n");
        bytes.extend(planes(&frame));
    }
    bytes
}

fn pumzi(path: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pumzi"));
    command.args(["rate", "--json"]).arg(path);
    command
}

#[track_caller]
fn assert_right(path: &Path) {
    assert_right_with(path, &[]);
}

#[track_caller]
fn assert_right_with(path: &Path, flags: &[&str]) {
    let output = pumzi(path).args(flags).output().unwrap();
    assert!(output.status.success(), "{}: {output:?}", path.display());
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    let [rate, from_s, to_s] = ["rate", "from_s", "seconds"].map(|field| answer[field].as_f64().unwrap());
    assert!((rate - Breathing::new(RATE, 3).rate_between(from_s, to_s)).abs() < 1.5, "{answer}");
    assert!(to_s > 11.0, "{answer}");
}

#[track_caller]
fn assert_unreadable(output: Output, cause: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(1) && message.contains(cause), "{output:?}");
}

fn convert(from: &Path, options: &str, to: &Path) {
    let mut ffmpeg = Command::new("ffmpeg");
    ffmpeg.args(["-v", "error", "-y", "-i"]).arg(from).args(options.split(' ')).arg(to);
    assert!(ffmpeg.status().expect("ffmpeg is installed by `make test`").success());
}

#[test]
fn y4m_is_read_in_grey_in_colour_in_ten_bits_and_cut_short() {
    let with_colour = |grey: &[u8]| [grey, &vec![128; grey.len() / 2]].concat();
    let deepened = |level: &u8| (u16::from(*level) << 2).to_le_bytes();
    let grey = y4m("Cmono", <[u8]>::to_vec);
    assert_right(&file("grey.y4m", &grey));
    assert_right(&file("cut.y4m", &grey[..grey.len() - 1000]));
    assert_right(&file("colour.y4m", &y4m("C420jpeg", with_colour)));
    assert_right(&file(
        "deep.y4m",
        &y4m("C420p10", |grey| with_colour(grey).iter().flat_map(deepened).collect()),
    ));
}

#[test]
fn a_phone_s_video_keeps_its_uneven_times_and_its_rotation() {
    let source = file("source.y4m", &y4m("Cmono", <[u8]>::to_vec));
    let (uneven, turned) = (file("uneven.mp4", b""), file("turned: -i.mp4", b""));
    // A third of the frames of the first half are dropped. Taken as even, the rest would put the rate 12 too high.
    convert(&source, "-vf select='gt(t,6)+mod(n,3)',scale=640:480 -fps_mode vfr -c:v mpeg4 -q:v 2", &uneven);
    convert(&uneven, "-c copy -metadata:s:v rotate=90", &turned);
    assert_right(&turned);
}

#[test]
fn slow_motion_is_counted_in_real_time() {
    let (source, slow) = (file("real-time.y4m", &y4m("Cmono", <[u8]>::to_vec)), file("slow.mp4", b""));
    let tag = "-movflags use_metadata_tags -metadata com.android.capture.fps=120";
    convert(&source, &format!("-vf setpts=4*PTS -r 30 -c:v mpeg4 -q:v 2 {tag}"), &slow);
    assert_right(&slow);
    let contradicted = pumzi(&slow).args(["--sample-rate", "30"]).output().unwrap();
    assert_unreadable(contradicted, "the file itself says 120");
}

#[test]
fn a_bare_stream_needs_its_frame_rate_unless_it_states_one() {
    let (source, bare, stated) =
        (file("bare.y4m", &y4m("Cmono", <[u8]>::to_vec)), file("bare.mjpeg", b""), file("bare.m4v", b""));
    convert(&source, "-q:v 2", &bare);
    assert_unreadable(pumzi(&bare).output().unwrap(), "no frame times");
    assert_right_with(&bare, &["--sample-rate", "15"]);
    convert(&source, "-c:v mpeg4 -q:v 2 -f m4v", &stated);
    assert_right(&stated);
}

#[test]
fn a_recorder_s_own_file_is_told_how_to_be_exported() {
    let path = file("belt.acq", &[[0, 0, 45, 0].as_slice(), &[0; 2000], &[1]].concat());
    assert_unreadable(pumzi(&path).output().unwrap(), "export it as text, CSV or EDF");
}

#[test]
#[cfg(unix)]
fn an_ffmpeg_that_stalls_or_never_advances_cannot_hang_the_command() {
    use std::os::unix::fs::PermissionsExt;
    let frame = "echo '[Parsed_showinfo_0] n: 0 pts: 0 pts_time:0' >&2; printf 'FRAME\\n1234'";
    let endless = format!("echo 'YUV4MPEG2 W2 H2 F25:1 Cmono'; while {frame}; do :; done");
    for (name, script, cause) in
        [("stalls", "exec sleep 100", "gave nothing for 20 s"), ("stands", &endless, "do not advance")]
    {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("ffmpeg"), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(folder.join("ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        let clip = file("stalled.mp4", b"\0\0\0\x18ftypisom");
        assert_unreadable(pumzi(&clip).env("PATH", path).output().unwrap(), cause);
    }
}

#[test]
#[ignore = "needs the recordings in SHARED"]
fn real_clips_give_their_rates_however_they_are_scaled() {
    let shared = std::env::var("SHARED").unwrap_or("../shared".into());
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(shared).join("data");
    // The infants' clips last 10 s, which may leave a margin too wide for any rate.
    for (name, truth, is_short) in [
        ("video/infant_sleeping", 32.0, true),
        ("video/infant_indrawing", 59.5, true),
        ("video/adult_tshirt", 15.0, false),
        ("video-adults/coat_far", 20.3, false),
    ] {
        for scaler in ["area", "bicubic"] {
            let scaled = file("scaled.y4m", b"");
            convert(&data.join(format!("{name}.mp4")), &format!("-vf scale=320:-2:flags={scaler}"), &scaled);
            let answer: Value = serde_json::from_slice(&pumzi(&scaled).output().unwrap().stdout).unwrap();
            assert!(
                answer["rate"]
                    .as_f64()
                    .map_or(is_short && answer["reason"] == "too-short", |rate| (rate - truth).abs() <= 2.0),
                "{name}: {answer}"
            );
        }
    }
}

#[test]
fn a_missing_ffmpeg_is_named() {
    let path = file("any.mp4", b"\0\0\0\x18ftypisom");
    assert_unreadable(pumzi(&path).env("PATH", "").output().unwrap(), "needs ffmpeg, which is not installed");
}

#[test]
fn a_bad_video_is_refused_with_its_cause() {
    for (bytes, cause) in [
        (&b"\0\0\0\x18ftypisom"[..], "ffmpeg cannot read it"),
        (b"YUV4MPEG2 W4 H4 F15:1", "no end"),
        (b"YUV4MPEG2 W4 H4 F15:1\n", "no whole frame"),
        (b"YUV4MPEG2 W4 H4\n", "no frame rate"),
        (b"YUV4MPEG2 W4 H4 F15:0\n", "no frame rate"),
        (b"YUV4MPEG2 W0 H4 F15:1\n", "from 1 to 8192"),
        (b"YUV4MPEG2 W99999 H99999 F15:1\n", "from 1 to 8192"),
        (b"YUV4MPEG2 W4 H4 F15:1 C411\n", "convert it to yuv420p"),
        (b"YUV4MPEG2 W2 H2 F15:1 Cmono\nFRAME\n1234FLAME\n1234", "frame 2: it is damaged"),
    ] {
        assert_unreadable(pumzi(&file("bad", bytes)).output().unwrap(), cause);
    }
}

#[test]
fn a_late_stretch_is_jumped_to_and_keeps_its_times() {
    let (breathing, mut bytes) = (Breathing::new(RATE, 3), b"YUV4MPEG2 W320 H240 F15:1 Cmono\n".to_vec());
    let frames =
        Clip::new(&breathing, Scene::Example, 3).take(17 * 15 + 2).map(|(_, frame)| frame.into_raw());
    for frame in std::iter::repeat_n(vec![90; 320 * 240], 30 * 15).chain(frames) {
        bytes.extend(b"FRAME\n");
        bytes.extend(frame);
    }
    let whole = file("late.y4m", &bytes);
    let mut paths = ["mp4", "mkv", "ts"].map(|kind| whole.with_extension(kind)).to_vec();
    paths.iter().for_each(|path| convert(&whole, "-c:v mpeg4 -q:v 2 -g 100", path));
    // Only a reader that jumps gets past a damaged frame.
    let second = bytes.len() - (47 * 15 + 1) * (6 + 320 * 240);
    bytes[second..second + 5].copy_from_slice(b"?????");
    paths.push(file("late-damaged.y4m", &bytes));
    for path in paths {
        let output = pumzi(&path).args(["--from", "35", "--to", "47"]).output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
        let [rate, from_s, to_s] =
            ["rate", "from_s", "seconds"].map(|field| answer[field].as_f64().unwrap_or(0.0));
        assert!((rate - breathing.rate_between(5.0, 17.0)).abs() < 1.5, "{}: {output:?}", path.display());
        assert!((from_s - 35.0).abs() < 0.2 && (to_s - 47.0).abs() < 0.2, "{answer}");
    }
}
