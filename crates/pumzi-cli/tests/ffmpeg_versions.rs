//! `pumzi rate` on ordinary clips, through each ffmpeg that `scripts/setup.sh test` has taken from conda-forge.

use std::io::Write;
use std::path::Path;
use std::process::Command;
use std::{fs, io};

use pumzi_core::camera::simulate::{Clip, Scene};
use pumzi_core::simulate::Breathing;
use serde_json::Value;

/// Each clip's name, the clip that it is made from, and how.
const CLIPS: [(&str, &str, &str); 5] = [
    ("even.mp4", "source.y4m", "-r 30000/1001 -c:v libx264 -preset ultrafast -bf 2 -pix_fmt yuv420p"),
    ("uneven.mp4", "source.y4m", "-vf select='gt(t,6)+mod(n,3)' -fps_mode vfr -c:v mpeg4 -q:v 2"),
    ("turned.mov", "uneven.mp4", "-c copy -metadata:s:v rotate=90"),
    ("late.mkv", "even.mp4", "-c copy -output_ts_offset 100"),
    ("browser.webm", "source.y4m", "-c:v libvpx -deadline realtime -b:v 1M -pix_fmt yuv420p"),
];

#[test]
fn ffmpeg_5_1_to_8_all_give_the_right_rate() {
    let (folder, breathing) =
        (Path::new(env!("CARGO_TARGET_TMPDIR")).join("versions"), Breathing::new(62.0, 3));
    fs::create_dir_all(&folder).unwrap();
    let mut y4m = b"YUV4MPEG2 W320 H240 F15:1 Cmono\n".to_vec();
    for (_, frame) in Clip::new(&breathing, Scene::Example, 3).take(180) {
        y4m.extend(b"FRAME\n".iter().chain(frame.iter()));
    }
    fs::write(folder.join("source.y4m"), y4m).unwrap();
    for (name, from, options) in CLIPS {
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-v", "error", "-y", "-i", from])
            .args(options.split(' '))
            .arg(name)
            .current_dir(&folder);
        assert!(ffmpeg.status().expect("ffmpeg is installed by `make test`").success(), "{name}");
    }

    for version in ["5.1", "6.1", "8"] {
        let bin = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../../.tools/ffmpeg-{version}/bin"));
        let Ok(told) = Command::new(bin.join("ffmpeg")).arg("-version").output() else {
            // The test runner hides what `eprintln!` prints.
            writeln!(io::stderr(), "skipped: ffmpeg {version}, which `make test` installs with micromamba")
                .unwrap();
            continue;
        };
        assert!(told.stdout.starts_with(format!("ffmpeg version {version}").as_bytes()), "{told:?}");
        for (name, ..) in CLIPS {
            let mut pumzi = Command::new(env!("CARGO_BIN_EXE_pumzi"));
            let output =
                pumzi.args(["rate", "--json"]).arg(folder.join(name)).env("PATH", &bin).output().unwrap();
            assert!(output.status.success(), "{version}, {name}: {output:?}");
            let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
            let [rate, from_s, to_s] =
                ["rate", "from_s", "seconds"].map(|field| answer[field].as_f64().unwrap());
            let error = rate - breathing.rate_between(from_s, to_s);
            assert!(error.abs() < 1.5 && (11.0..12.5).contains(&to_s), "{version}, {name}: {answer}");
        }
    }
}
