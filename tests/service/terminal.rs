//! The command line at a terminal, which util-linux's `script` provides, and in bash.
#![cfg(target_os = "linux")]

use crate::harness::{BINARY, Folder, command};

/// The exit code, and all that the terminal was sent.
fn at_terminal(folder: &Folder, arguments: &str) -> (Option<i32>, String) {
    let line = format!("stty cols 100 rows 30; \"$RSQRT_LUT\" {arguments}");
    let mut script = command("script", &folder.path("."));
    let run =
        script.args(["-qec", &line, "/dev/null"]).envs([("RSQRT_LUT", BINARY), ("TERM", "xterm")]).output();
    let run = run.expect("script is installed");
    (run.status.code(), String::from_utf8(run.stdout).expect("it is text"))
}

#[test]
fn binary_output_needs_a_file_or_a_pipe() {
    let folder = Folder::new();
    folder.write("rom.mem", "1A\n2B\n");
    for arguments in [
        "export bundle.zip --preset bf16-correct",
        "export rom.bin --preset bf16-correct -o -",
        "convert rom.mem --to bin",
        "evaluate rom.mem --packed --preset bf16-correct",
    ] {
        let (code, shown) = at_terminal(&folder, arguments);
        assert!(code == Some(2) && shown.contains("is binary"), "{arguments}: {shown}");
    }
    assert_eq!(at_terminal(&folder, "convert rom.mem --to bin --width 8 | cat >piped").0, Some(0));
    assert_eq!(folder.read("piped"), [0x1A, 0x2B]);
    assert_eq!(at_terminal(&folder, "convert rom.mem --to dec --width 8"), (Some(0), "26\r\n43\r\n".into()));
}

#[test]
fn a_search_shows_progress_beside_its_output() {
    let folder = Folder::new();
    let (code, shown) = at_terminal(&folder, "search --format bf16 --target faithful --json >front.json");
    assert!(code == Some(0) && shown.contains("searching") && shown.contains('%'), "{shown}");
    serde_json::from_slice::<serde_json::Value>(&folder.read("front.json")).unwrap();
}

#[test]
fn bash_completes_commands_flags_and_values() {
    let folder = Folder::new();
    folder.write("completions", folder.run("completions bash").out);
    let script = r#"source ./completions; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        $(complete -p rsqrt-lut | grep -o ' _[^ ]*') rsqrt-lut "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [
        ("rsqrt-lut sea", "search"),
        ("rsqrt-lut design --targ", "--target"),
        ("rsqrt-lut export rsqrt.v --pipeline sh", "shared"),
        ("rsqrt-lut plot unit --preset mlt-b", "mlt-b"),
    ] {
        let mut bash = command("bash", &folder.path("."));
        let run = bash.args(["-c", script, "bash"]).args(typed.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&run.stdout).trim(), offered, "{typed}");
    }
}

#[test]
fn help_fits_the_terminal_and_groups_its_flags() {
    let folder = Folder::new();
    for command in ["", "serve", "export", "search", "evaluate", "check", "convert", "plot unit", "sweep"] {
        let (code, shown) = at_terminal(&folder, &format!("{command} --help"));
        // A style is an escape sequence that ends in m.
        let mut pieces = shown.split('\x1B');
        let first = pieces.next().unwrap().to_owned();
        let text = pieces.fold(first, |text, piece| text + piece.split_once('m').unwrap().1);
        let longest = text.lines().map(|line| line.trim_end().chars().count()).max().unwrap();
        assert!(code == Some(0) && longest <= 100, "{command}: a line has {longest} characters");
    }
    let help = folder.run("export --help").out;
    let order = [
        "Function and number formats:",
        "--output-format",
        "Finding a design:",
        "--max-luts",
        "The RTL and its files:",
        "--interface",
        "Parameters of a polynomial:",
        "--degree",
    ];
    assert!(order.map(|text| help.find(text).expect(text)).is_sorted(), "{help}");
}

#[test]
fn only_a_close_flag_is_suggested() {
    let folder = Folder::new();
    assert!(folder.run("design --pipline fast").err.contains("'--pipeline'"));
    assert!(folder.run("exprot rom.mem").err.contains("'export'"));
    let refusal = folder.run("design --epsilon 1").err;
    assert!(
        refusal.contains("--epsilon") && !refusal.contains("similar") && !refusal.contains("pipeline"),
        "{refusal}"
    );
}
