//! What each language of source code does in its own way.

use super::*;

const SEEDS: [u128; 4] = [241, 218, 201, 187];

/// Asserts the words and the width of the one table in `file`, read with no option.
#[track_caller]
fn holds(file: &str, words: &[u128], width: u32) -> Reading {
    let reading = by_content().read(file.as_bytes()).unwrap_or_else(|error| panic!("{error}: {file}"));
    assert_eq!(
        (reading.format, reading.image.words(), reading.image.width()),
        (Format::Source, words, width),
        "{file}"
    );
    assert_eq!(by_content().read(file.replace('\n', "\r\n").as_bytes()).as_ref(), Ok(&reading));
    reading
}

fn module(declaration: &str, target: &str, values: [&str; 4]) -> String {
    let arms =
        String::from_iter((0..).zip(values).map(|(at, value)| format!("  2'd{at}: {target} = {value};\n")));
    format!(
        "module other(output reg [2:0] q);\nendmodule\nmodule seed(input [1:0] a);\n{declaration}\ncase (a)\n{arms}endcase\nendmodule\n"
    )
}

#[test]
fn a_verilog_value_is_cut_or_sign_extended_to_its_target() {
    for (declaration, target) in [
        ("reg [7:0] q;", "q"),
        ("output logic signed [8:1] p, q, r;", "q"),
        ("typedef logic [7:0] word_t;\nword_t q;", "q"),
        ("byte q;", "q"),
        ("reg [15:0] q;", "q[11:4]"),
        ("function [7:0] q(input [1:0] a);", "q"),
    ] {
        let reading = holds(
            &module(declaration, target, ["-8'sd1", "9'h1DA", "8'hC9", "8'hBB"]),
            &[255, 218, 201, 187],
            8,
        );
        let warning = reading.warnings.last().unwrap();
        assert!(warning.message.contains("loses its top bits") && warning.line.is_some(), "{warning}");
        holds(&module(declaration, target, ["241", "218", "-55", "187"]), &SEEDS, 8);
        holds(&module(declaration, target, ["4'shF", "-4'd3", "-8'd200", "4'hF"]), &[255, 253, 56, 15], 8);
    }
    holds(
        &module("reg [39:0] q;", "q", ["'shFFFFFFFF", "'hFFFFFFFF", "1", "2"]),
        &[(1 << 40) - 1, (1 << 32) - 1, 1, 2],
        40,
    );
    // Sized literals that fit keep their own width, and another module's declaration does not count.
    holds(&module("reg [15:0] q;", "q", ["8'hF1", "8'hDA", "8'hC9", "8'hBB"]), &SEEDS, 8);
    holds(&module("", "q", ["241", "218", "201", "187"]), &SEEDS, 8);

    let values = "'{-15, 9'h1DA, 201, 187};";
    for declaration in [
        "logic [7:0] t [4]",
        "localparam logic [0:3][7:0] t",
        "typedef logic [7:0] row [4];\nlocalparam row t",
    ] {
        holds(&format!("{declaration} = {values}"), &SEEDS, 8);
    }
    holds(
        "reg [7:0] t [0:3];\ninitial begin t[0] = -15; t[1] = 9'h1DA; t[2] = 201; t[3] = 187; end",
        &SEEDS,
        8,
    );
    holds(
        "function automatic logic [7:0] f(int a);\ncase (a) 0: return -15; 1: return 474; 2: return 201; 3: return 187; endcase",
        &SEEDS,
        8,
    );
    holds("static const uint8_t t[] = {-15, 0x1DA, 201, 187};", &SEEDS, 8);
    holds("static const uint32_t t[] = {241, 218, 201, 187};", &SEEDS, 8);
}

#[test]
fn a_literal_may_have_spaces_or_separators_and_a_comment_may_touch_it() {
    holds(
        &module("", "q", ["8 'h F1", "8\t'hDA", "8'd  201", "8 'sh 3B"]).replace("2'd", "2 'd "),
        &[241, 218, 201, 59],
        8,
    );
    holds(
        "constexpr unsigned t[4] = {61'788, 0xDA'52, 0b1100'1000'1101'0011, 47'861u};",
        &[61788, 55890, 51411, 47861],
        16,
    );
    holds(
        "type t is array (0 to 3) of natural;\nconstant s : t := (\n241,--0\n218,--1\n201--2\n,187--3\n);",
        &SEEDS,
        8,
    );
    refuses("int t[] = {241, 218, 201, 187--3};\n", by_content(), 1, "no expression");
}

#[test]
fn code_that_a_constant_condition_switches_off_is_left_out() {
    for body in [
        "#if 0\n240, 217, 200, 186,\n#else\n241, 218, 201, 187,\n#endif",
        "# if 1 // new\n241, 218,\n#elif X\n9,\n#else\n9,\n#endif\n201, 187",
        "241, 218,\n#if (0)\n#ifdef X\n9, }\n#else\n9,\n#endif\n#elif 0\n9,\n#elif 1\n201,\n#endif\n187",
    ] {
        holds(&format!("#ifndef H\nconst int t[] = {{\n{body}\n}};\n#endif\n"), &SEEDS, 8);
    }
    holds("#if 0\nint t[] = {1, 2, 3, 4};\n#endif\nint t[] = {241, 218, 201, 187};\n", &SEEDS, 8);
    for body in ["#if FINE\n1,\n#endif", "#if 0\n1,\n#elif FINE\n2,\n#endif", "#if 0 || FINE\n1,\n#endif"] {
        assert!(
            by_content().read(format!("int t[] = {{\n{body}\n241, 218, 201, 187}};\n").as_bytes()).is_err(),
            "{body}"
        );
    }
}

#[test]
fn a_chisel_table_is_read() {
    for (value, width) in [
        ("VecInit(Seq(\n241.U(9.W), 218.U(9.W), // two\n201.U(9.W), 187.U(9.W) // more\n))", 9),
        ("VecInit(\"hF1\".U, \"b1101_1010\".U(8.W), 0xC9.U, \"d187\".asUInt(width.W))", 8),
        ("VecInit(Seq(241, 218, 201, 187).map(_.U(10.W)))", 10),
        ("List(241L, 218, 201, 187)\n  .map(word => word.U(8.W))", 8),
        ("VecInit(-15.S(8.W), -38.S(8.W), -55.S(8.W), -69.S(8.W))", 8),
    ] {
        holds(
            &format!("import chisel3._\nobject Seed {{\n  val table = {value}\n  io.y := table(io.a)\n}}\n"),
            &SEEDS,
            width,
        );
    }
    for value in [
        "Seq(1, 2, 3, 4).reverse",
        "Seq(1, 2, 3, 4).map(_ + 1)",
        "Seq(0) ++ Seq(1, 2, 3, 4)",
        "Seq(1, 2, 3, 4).map(x => y.U)",
    ] {
        refuses(format!("val table = {value}\n"), by_content(), 1, "may change the list");
    }
}

#[test]
fn a_target_may_take_its_width_from_a_parameter_or_be_an_integer() {
    let said =
        |reading: Reading| String::from_iter(reading.warnings.into_iter().map(|warning| warning.message));
    let (vector, wide) = ("parameter W = 8;\nreg [W-1:0] q;", ["9'h1FF", "9'h1DA", "9'd201", "9'd187"]);
    assert!(said(holds(&module(vector, "q", wide), &[255, 218, 201, 187], 8)).contains("assigned to 8 bits"));
    let signed = ["4'shF", "4'sh1", "4'sh2", "4'sh8"];
    holds(&module(vector, "q", signed), &[255, 1, 2, 248], 8);
    holds(&module("integer q;", "q", signed), &[0xFFFF_FFFF, 1, 2, 0xFFFF_FFF8], 32);
    holds(&module("integer q;", "q", ["241", "218", "201", "187"]), &SEEDS, 8);
    // An instance may override the parameter.
    assert_eq!(
        width(9).read(module(vector, "q", wide).as_bytes()).unwrap().image.words(),
        [511, 474, 201, 187]
    );
    let unknown = holds(&module("reg [2*W-1:0] q;", "q", signed), &[15, 1, 2, 8], 4);
    assert!(said(unknown).contains("its sign is not extended"));
}

#[test]
fn an_assembly_table_is_read() {
    let words = [0xF15C, 0xDA52, 0xC8D3, 0xBAF5];
    for (file, width) in [
        (
            "  .section .rodata\nseed:\n  .hword 0xF15C, 0xDA52  @ [1, 1.5)\n  .hword 0xC8D3, 0xBAF5\n  .size seed, 8\n",
            16,
        ),
        (
            "f: push {lr}\n  .word 7\nseed: .align 2 /* 1,\n2 */\n  .short 61788; .short -9646 // 2\n  .2byte 0xC8D3, 0xBAF5 # 3\n",
            16,
        ),
        ("seed dw 0F15Ch, 0DA52h ; first\n     dw 0C8D3h, 47861\n", 16),
        ("seed\n  DCD 0xF15C, 0xDA52, 0xC8D3, 0xBAF5\n", 32),
        ("seed: dc.w $F15C,$DA52,$C8D3,$BAF5\n", 16),
        (".word 0xF15C\n.word 0xDA52\n.word 0xC8D3\n.word 0xBAF5\n", 16),
    ] {
        holds(file, &words, width);
    }
    for comment in ["; .byte 1, 2\n", "  .export a ; .byte 1, 2\n; the end\n"] {
        holds(&format!("a: .byte 241, 218, 201, 187\n{comment}"), &SEEDS, 8);
    }
    holds("a: .byte 241, 218 ; .byte 1, 2\n .byte 201, 187 ; the last two\n", &SEEDS, 8);
    for fill in [".zero 8", "times 4 dw 0"] {
        refuses(format!("seed: dw 9, 8, 7, 6\n{fill}\n"), by_content(), 2, "list those words");
    }
    holds("a: db 241, 218, 201, 187\n", &SEEDS, 8);
    assert_eq!(by_content().read(b"db 12 34 f0\ndd 56 78 e0\n").unwrap().format, Format::Mem);
    for (middle, line, cause) in [
        (".space 4", 2, "adds words"),
        (".rept 2", 2, "amid a table's data"),
        (".byte 3", 2, "another size"),
        (".hword 1 << 2", 2, "no expression"),
    ] {
        refuses(format!("seed: .hword 1, 2\n{middle}\n.hword 3, 4\n"), by_content(), line, cause);
    }
    refuses(".if FINE\nseed: .hword 1, 2, 3, 4\n.endif\n", by_content(), 2, "within a condition");
}

#[test]
fn every_one_of_many_tables_can_be_picked() {
    let long = "n".repeat(60);
    let named = (0..30).map(|at| format!("int t{at}[] = {{{at}, 7}};\n"));
    let file = String::from_iter(named)
        + &format!("int {long}[] = {{30, 7}};\nint u[] = {{31, 7}}; int u[] = {{32, 7}};\n");
    let message = by_content().read(file.as_bytes()).unwrap_err().to_string();
    let first_word = |name| {
        with(by_content(), |reader| reader.name = Some(name)).read(file.as_bytes()).unwrap().image.words()[0]
    };
    assert!(message.split('`').skip(1).step_by(2).map(first_word).eq(0..33), "{message}");

    let file = "int t[] = {1, 7};\n".repeat(299) + "int t[] = {2, 7};\n";
    refuses(&file, by_content(), None, "its number from 1 to 300");
    reads(&file, with(width(8), |reader| reader.name = Some("300")), &[2, 7], &[]);
}
