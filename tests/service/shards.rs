//! A sweep on the command line, whole and in shards.

use serde_json::json;

use crate::harness::{BINARY, Folder, Service, command, small_sweep};

#[test]
fn merged_shards_equal_the_whole_sweep_and_the_services_csv() {
    let body = json!({
        "grid": {"format": "bf16", "address_bits": {"from": 3, "to": 9}, "word_bits": [6, 8], "iterations": 1},
        "convergence": {"tolerance_log2": -7},
    });
    let service = Service::start();
    let (folder, csv) =
        (&service.folder, service.get(&format!("{}/results.csv", service.finish("/v1/sweeps", &body))));
    folder.write("sweep.json", format!("\u{FEFF}{body:#}").replace('\n', "\r\n"));
    let whole = folder.run("sweep sweep.json");
    assert_eq!(whole.out, csv.text());
    assert!(whole.err.starts_with("4 of 14 combinations are impossible"), "{}", whole.err);
    // With 12 shards, two have no design.
    for count in [1, 3, 12] {
        let parts: Vec<_> = (1..=count).rev().map(|number| format!("part-{number}")).collect();
        for number in 1..=count {
            assert_eq!(
                folder.run(&format!("sweep sweep.json --shard {number}/{count} -o part-{number}")).code,
                0
            );
        }
        assert_eq!(folder.run(&format!("merge {}", parts.join(" "))).out, whole.out);
        assert_eq!(
            folder.run(&format!("merge --json {}", parts.join(" "))).out,
            folder.run("sweep --json sweep.json").out
        );
    }
}

#[test]
fn merge_refuses_gaps_overlaps_and_parts_of_another_sweep() {
    let (folder, mut other) = (Folder::new(), small_sweep());
    other["inputs"] = json!({"samples": 100});
    folder.write("sweep.json", small_sweep().to_string());
    folder.write("other.json", other.to_string());
    for shard in [
        "sweep.json --shard 1/2 -o a",
        "sweep.json --shard 2/2 -o b",
        "sweep.json --shard 2/3 -o third",
        "other.json --shard 2/2 -o other",
    ] {
        assert_eq!(folder.run(&format!("sweep {shard}")).code, 0);
    }
    let text = String::from_utf8(folder.read("b")).unwrap();
    let lines: Vec<_> = text.lines().collect();
    folder.write("short", lines[..3].join("\n"));
    folder.write("torn", &text[..text.len() - 20]);
    folder.write("shuffled", [lines[0], lines[2], lines[1], lines[3]].join("\n"));
    folder.write("long", text.clone() + lines[3]);
    let build = serde_json::from_str::<serde_json::Value>(lines[0]).unwrap()["rsqrt_lut"].to_string();
    assert!(build.starts_with(concat!('"', env!("CARGO_PKG_VERSION"), '+')), "{build}");
    folder.write("rebuilt", text.replace(&build, concat!('"', env!("CARGO_PKG_VERSION"), "+0123456789ab\"")));
    for (parts, reason) in [
        ("a rebuilt", "+0123456789ab\" wrote it"),
        ("a", "missing: 2"),
        ("a b b", "overlaps"),
        ("a other", "another sweep"),
        ("a third", "shard 2/3"),
        ("a short", "cut off"),
        ("a torn", "line 4"),
        ("a shuffled", "out of place"),
        ("a long", "more rows"),
        ("a sweep.json", "not a part"),
    ] {
        let run = folder.run(&format!("merge {parts}"));
        assert!(run.code == 2 && run.out.is_empty() && run.err.contains(reason), "{parts}: {}", run.err);
    }
    assert_eq!(folder.run("sweep sweep.json --shard 0/2").code, 2);
}

/// Slurm's `sbatch --wait` succeeds if the job is cancelled before any task has run.
#[test]
#[cfg(unix)]
fn the_slurm_script_never_passes_off_an_earlier_sweep_as_its_own() {
    let (folder, mut later) = (Folder::new(), small_sweep());
    later["inputs"] = json!({"samples": 100});
    folder.write("earlier.json", small_sweep().to_string());
    folder.write("later.json", later.to_string());
    for number in 1..=2 {
        folder.run(&format!("sweep earlier.json --shard {number}/2 -o part-{number}.jsonl"));
    }
    let submit = |sweep: &str| {
        let script = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/slurm/submit.sh");
        let without_slurm = r#"sbatch() { :; }; export -f sbatch; bash "$@""#;
        let mut bash = command("bash", &folder.path(""));
        bash.env("RSQRT", BINARY).args(["-c", without_slurm, "-", script, sweep, "2", "."]).output().unwrap()
    };
    assert!(submit("earlier.json").status.success());
    assert_eq!(folder.read("results.csv"), folder.run("sweep earlier.json").out.as_bytes());

    let run = submit("later.json");
    assert!(!run.status.success() && !folder.path("results.csv").exists());
    assert!(String::from_utf8_lossy(&run.stderr).contains("another sweep than later.json"));
}
