//! The command, run as outside programs run it.

mod help;
mod rate;
mod report;
mod score;
mod spiro;
mod taps;
mod trend;
mod video;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

/// A folder of one test's files, in which the command runs.
struct Folder(PathBuf);

struct Ended {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(name: &str, files: &[(&str, &str)]) -> Self {
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
        _ = fs::remove_dir_all(&path);
        fs::create_dir_all(&path).unwrap();
        files.iter().for_each(|(name, text)| fs::write(path.join(name), text).unwrap());
        Self(path)
    }

    fn run(&self, call: &str) -> Ended {
        let output = Command::new(env!("CARGO_BIN_EXE_pumzi"))
            .args(call.split(' '))
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ended { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The one object that a call prints, which must end with this status.
    fn json(&self, call: &str, status: i32) -> Value {
        let ended = self.run(&format!("{call} --json"));
        assert_eq!((ended.status, ended.stderr.as_str()), (Some(status), ""), "{}", ended.stdout);
        serde_json::from_str(&ended.stdout).unwrap()
    }

    /// Checks that a call prints no answer, and ends with this status and this among its message.
    #[track_caller]
    fn fails(&self, call: &str, status: i32, message: &str) {
        let ended = self.run(call);
        assert_eq!((ended.status, ended.stdout.as_str()), (Some(status), ""), "{call}");
        assert!(ended.stderr.contains(message), "{call}: {}", ended.stderr);
    }
}
