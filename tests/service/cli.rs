//! The commands for Makefiles.

use serde_json::Value;

use crate::harness::{Folder, Service};

const FLAGS: &str = "--format f16 --address-bits 6 --word-bits 9 --iterations 1";
const QUERY: &str = "format=f16&address_bits=6&word_bits=9&iterations=1";

#[test]
fn export_and_accuracy_give_what_the_service_gives() {
    let service = Service::start();
    for name in ["rom.mif", "rom.bin", "rsqrt.v", "bundle.zip"] {
        assert_eq!(service.folder.run(&format!("export {name} {FLAGS} -o out")).code, 0);
        assert!(
            service.folder.read("out") == service.get(&format!("/v1/files/{name}?{QUERY}")).body,
            "{name}"
        );
    }
    let report: Value =
        serde_json::from_str(&service.folder.run(&format!("accuracy --query {QUERY}")).out).unwrap();
    assert_eq!(report, service.get(&format!("/v1/accuracy?{QUERY}")).ok());
}

#[test]
fn the_exit_code_gates_a_build() {
    let folder = Folder::new();
    folder.run(&format!("export rom.mem {FLAGS} -o good.mem"));
    folder.run(&format!("export rom.mem {FLAGS} --sampling left -o stale.mem"));
    folder.run(&format!("export rom.ihex {FLAGS} -o bytes.hex"));
    folder.write("broken.mem", "1FF\n1Fx\n");
    for (arguments, code, message) in [
        ("accuracy --require faithful", 0, ""),
        ("accuracy --require correct", 1, "not correctly rounded"),
        ("accuracy --guard-bits 9", 2, "0 to 8"),
        ("accuracy --gaurd-bits 2", 2, "--guard-bits"),
        ("check good.mem", 0, ""),
        ("check bytes.hex", 0, "warning: bytes.hex: the addresses count bytes"),
        ("check bytes.hex --from hex", 2, "addresses count bytes"),
        ("check stale.mem", 1, "sampling=left"),
        ("check broken.mem", 2, "broken.mem: line 2"),
        ("check absent.mem", 3, "absent.mem"),
        ("export rom.mem -o absent/rom.mem", 3, "absent/rom.mem"),
    ] {
        let run = folder.run(&format!("{arguments} {FLAGS}"));
        assert!(run.code == code && run.err.contains(message), "{arguments}: {} {}", run.code, run.err);
    }
}

#[test]
fn a_failed_export_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("rom.mem", "old");
    assert_eq!(folder.run("export rom.lattice.mem --preset mlt-2k --address-bits 17 -o rom.mem").code, 2);
    assert_eq!(folder.read("rom.mem"), b"old");
}

#[cfg(unix)]
#[test]
fn output_keeps_logs_links_and_permissions() {
    let folder = Folder::new();
    let script = r#"
        rom() { "$0" export rom.mem --preset f32-min-rom "$@"; }
        rom >words
        { echo before; rom -o /dev/stdout; echo after; } >log
        rom -o /dev/stderr 2>>log
        mkdir made && ln -s made/rom.mem link && rom -o link
        echo old >private && chmod 600 private && rom -o private
        ls -l private >listing
    "#;
    let mut shell = crate::harness::command("sh", &folder.path("."));
    assert!(shell.args(["-ec", script, crate::harness::BINARY]).status().unwrap().success());
    let words = folder.read("words");
    assert_eq!(folder.read("log"), [b"before\n", &words[..], b"after\n", &words[..]].concat());
    assert_eq!((folder.read("made/rom.mem"), folder.read("private")), (words.clone(), words));
    assert!(folder.read("listing").starts_with(b"-rw-------"));
}

#[test]
fn advice_is_spelt_as_flags_and_the_users_own_text_is_left_alone() {
    let folder = Folder::new();
    folder.write("width=8", [0, 0xFF, 0x80, 1]);
    let error = folder.run("convert width=8 --from bin --to mem").err;
    assert!(error.starts_with("rsqrt-lut: width=8: ") && error.contains("pass --width in bits"), "{error}");
    let warning = folder.run("export rsqrt.v --preset mlt-64 --rom file --module-name norm").err;
    assert!(warning.contains("with --rom file") && warning.contains("add --file-prefix norm"), "{warning}");
}
