//! What each release answered, held against this version. `tests/released/record.sh` pins one.

mod database;
mod gist;
mod promised;
mod questions;

use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use self::gist::{assert_keeps, gist};
use self::promised::promised;
use crate::harness::{BINARY, Folder, Service, command};

/// One release's folder in `tests/released`.
struct Release {
    folder: PathBuf,
    /// Its own binary, while it is being recorded.
    recorder: Option<String>,
}

impl Release {
    /// Every release; or, while one is being recorded, that one.
    fn all() -> Vec<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
        if let Ok(binary) = std::env::var("RECORD_RELEASE") {
            let version = command(&binary, &root).arg("--version").output().unwrap().stdout;
            let version = str::from_utf8(&version).unwrap().split_whitespace().last().unwrap();
            return vec![Self { folder: root.join(version), recorder: Some(binary) }];
        }
        let folders =
            root.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_dir());
        let releases: Vec<_> = folders.map(|folder| Self { folder, recorder: None }).collect();
        assert!(!releases.is_empty());
        releases
    }

    /// The one that is asked.
    fn binary(&self) -> &str {
        self.recorder.as_deref().unwrap_or(BINARY)
    }

    fn serve(&self, folder: &Folder) -> Service {
        Service::spawn(folder, command(self.binary(), &folder.path("")).arg("serve"))
    }

    /// Asks all that `file` holds, and compares the answers. `questions` are for recording it.
    fn hold(&self, service: &Service, file: &str, questions: impl FnOnce() -> Vec<Value>) {
        let path = self.folder.join(file);
        let ask = |question: &Value| gist(self.binary(), service, question);
        if self.recorder.is_some() {
            let line = |question| format!("{}\n", json!([question, promised(&question, ask(&question))]));
            std::fs::write(&path, questions().into_iter().map(line).collect::<String>()).unwrap();
        }
        let pinned = std::fs::read_to_string(&path).unwrap();
        assert!(!pinned.is_empty());
        for line in pinned.lines() {
            let [question, answer]: [Value; 2] = serde_json::from_str(line).unwrap();
            assert_keeps(&answer, &ask(&question), &question.to_string());
        }
    }
}

#[test]
fn released_designs_keep_their_results_reports_files_ports_and_latencies() {
    for release in Release::all() {
        let service = release.serve(&Folder::new());
        release.hold(&service, "designs.jsonl", || questions::about_designs(&service));
    }
}

#[test]
fn released_routes_and_commands_keep_their_answers_and_errors() {
    for release in Release::all() {
        release.hold(&release.serve(&Folder::new()), "routes.jsonl", questions::about_routes);
    }
}

#[test]
fn released_targets_are_still_met() {
    // Targets came after the first release.
    for release in Release::all().into_iter().filter(|release| !release.folder.ends_with("0.1.0")) {
        let service = release.serve(&Folder::new());
        release.hold(&service, "targets.jsonl", || questions::about_targets(&service));
    }
}

#[test]
fn released_flags_and_variables_are_still_there() {
    for release in Release::all() {
        let folder = Folder::new();
        let names = |binary: &str| {
            let mut names = std::collections::BTreeSet::new();
            for subcommand in questions::COMMANDS {
                let mut help = command(binary, &folder.path(""));
                let help = help.args(subcommand.split(' ')).arg("--help").output().unwrap();
                let help = String::from_utf8(help.stdout).unwrap();
                let words = help.split(|c: char| !(c.is_ascii_alphanumeric() || "-_".contains(c)));
                let words = words.filter(|word| word.starts_with("--") || word.starts_with("RSQRT_"));
                names.extend(words.map(|word| format!("{subcommand} {word}\n")));
            }
            names
        };
        let path = release.folder.join("flags.txt");
        if let Some(binary) = &release.recorder {
            std::fs::write(&path, String::from_iter(names(binary))).unwrap();
        }
        let (pinned, present) = (std::fs::read_to_string(path).unwrap(), names(BINARY));
        assert!(pinned.lines().count() > 50);
        for line in pinned.lines() {
            assert!(present.contains(&format!("{line}\n")), "{line} is gone");
        }
    }
}
