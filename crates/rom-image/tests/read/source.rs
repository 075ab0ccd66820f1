//! Tables in source code.

use super::*;

const WORDS: [u128; 4] = [0xF15C, 0xDA52, 0xC8D2, 0xBAF5];

#[track_caller]
fn has(file: &str, name: Option<&str>, words: &[u128]) {
    for saved in
        [file.to_owned(), format!("\u{FEFF}{}\r\n", file.replace('\n', "\r\n")), file.replace('\n', "\r")]
    {
        let reading = with(width(16), |reader| reader.name = name).read(saved.as_bytes());
        let found = reading.map(|reading| (reading.format, reading.image.words().to_vec()));
        assert_eq!(found, Ok((Format::Source, words.to_vec())), "{file}");
    }
}

#[test]
fn an_initialiser_list_is_read_in_each_language() {
    for file in [
        "static const uint16_t seed[4] = {\n  0xf15c, 0xda52, 0xc8d2, 0xbaf5\n};\n",
        "#include <stdint.h>\n#define N 4\n/* {1, 2} */\nconst Word16 seed[N] = { 61788u, 0xDA52UL, // 1\n (51410), 0b1011101011110101 // 3\n};",
        "uint16_t seed[] = { [2] = 0xc8d2, 0xbaf5, [0] = 0xf15c, 0xda52, };\nint f(int i) { for (; i--;) { puts(\"t = {1, 2}\"); } return seed[i]; }",
        "const uint16_t seed[4] PROGMEM __attribute__((aligned(4))) = {0xf15c, 0xda52, 0xc8d2, 0xbaf5};\nstruct timespec t = {0, 1000};",
        "#define seed { \\\n 0xf15c, 0xda52, \\\n 0xc8d2, 0xbaf5 }\nint x;",
        "from array import array\nV = (1, 4)\nseed = array('H', [0xf15c, 0xda52, 0xc8d2, 0xbaf5])\nprint('''\nmodule m;\n''')",
        "WIDTH = 16\nseed = [0xf15c, 0xda52, 0xc8d2, 0xbaf5]  # Q16;\ncontent = ''",
        "constexpr std::array<uint16_t, 4> seed{{0xf15c, 0xda52, 0xc8d2, 0xbaf5}};",
        "#[rustfmt::skip]\npub static SEED: [u16; 4] = [0xf15c_u16, 55_890, 0o144322, 0xbaf5u16];\nfn f<'a>(x: &'a u8) {}",
        "const SEED: &[u16] = &[0xf15c, 0xda52, 0xc8d2, 0xbaf5];",
        "let mut seed = vec![0xf15c, 0xda52, 0xc8d2, 0xbaf5];",
        "\"\"\"Seeds.\nold = [1, 2]\n\"\"\"\nWIDTH = 16\n# old = [3, 4]\nseed: list[int] = [\n  0xf15c, 0xda52,  #1, it's\n  51410, 47861,\n]\nprint('t = [5, 6]')\n",
        "import numpy as np\nseed = np.array([61788, 55890, 51410.0, 47861], dtype=np.uint16)\n",
        "seed = (0xf15c, 0xda52, 0xc8d2, 0xbaf5)",
        "seed = {1: 0xda52, 0: 0xf15c, 2: 0xc8d2, 3: 0xbaf5}",
        "module m #(parameter\nWIDTH = 16\n) ();\n localparam logic [15:0] SEED [0:3] = '{16'hF1_5C, 16'd55890, 'hc8d2, 16'h baf5};\n assign y = {1'b0, 3'd2, x};\n wire unused = &{1'b0, a[0], b[1], c[2]};\nendmodule",
        "logic [15:0] seed [4] = {16'hf15c, 16'hda52, 16'hc8d2, -16'sd17675};",
        "logic [15:0] seed [4] = '{0: 16'hf15c, 1: 16'hda52, 3: 16'hbaf5, default: 16'hc8d2};",
        "type t is array (0 to N-1) of std_logic_vector(15 downto 0);\nconstant seed : t := (\n x\"F15C\", -- 0\n \"1101101001010010\", 16x\"C8D2\", X\"BA_F5\");",
        "constant seed : integer_vector(0 to 3) := (16#F15C#, 55890, 2#1100100011010010#, 047861);",
        "constant seed : t := (to_unsigned(61788, 16), std_logic_vector(to_unsigned(55890, 16)), x\"C8D2\", x\"BAF5\");",
        "type t is array (0 to 3) of word;\nsignal seed : t := (1 => x\"DA52\", 0 => x\"F15C\", 3 => x\"BAF5\", others => x\"C8D2\");",
        "initial begin\n seed[0] = 16'hf15c; seed[1] = 16'hda52;\n seed[2] = 16'hc8d2; seed[3] = 16'hbaf5;\nend",
    ] {
        has(file, None, &WORDS);
        has(file, Some("seed"), &WORDS);
    }
    has("[61788, 55890,\n51410, 47861]", None, &WORDS);
    has("#define seed {0xf15c, 0xda52, 0xc8d2, 0xbaf5}\n", None, &WORDS);
    has("{0xf15c, 0xda52, 0xc8d2, 0xbaf5};", None, &WORDS);
}

#[test]
fn a_list_whose_range_runs_downward_starts_at_its_top() {
    for file in [
        "logic [15:0] seed [3:0] = '{16'hbaf5, 16'hc8d2, 16'hda52, 16'hf15c};",
        "localparam logic [N-1:0][15:0] seed = '{16'hbaf5, 16'hc8d2, 16'hda52, 16'hf15c};",
        "typedef logic [15:0] t [3:0];\nlocalparam t seed = '{16'hbaf5, 16'hc8d2, 16'hda52, 16'hf15c};",
        "logic [15:0] seed [3:0];\nassign seed = '{16'hbaf5, 16'hc8d2, 16'hda52, 16'hf15c};",
        "typedef word a [3:0];\ntypedef a b;\nb seed;\ninitial seed = '{16'hbaf5, 16'hc8d2, 16'hda52, 16'hf15c};",
        "subtype a is integer range 3 downto 0;\ntype t is array (a) of integer;\nconstant seed : t := (47861, 51410, 55890, 61788);",
        "type t is array (0 to 3) of integer;\ntype t is array (3 downto 0) of integer;\nsignal r : t;\nr <= (47861, 51410, 55890, 61788);",
        "type t is array (2**N - 1 downto 0) of word;\nconstant seed : t := (x\"BAF5\", x\"C8D2\", x\"DA52\", x\"F15C\");",
        "type t is array (natural range <>) of word;\nconstant seed : t(3 downto 0) := (x\"BAF5\", x\"C8D2\", x\"DA52\", x\"F15C\");",
    ] {
        has(file, None, &WORDS);
    }
    let warnings = ["only table", "the range of `seed` is not in the file"];
    assert_eq!(
        reads("constant seed : t := (x\"0F8\", x\"0EB\");", by_content(), &[0xF8, 0xEB], &warnings)
            .image
            .width(),
        12
    );
}

#[test]
fn a_case_is_read_by_its_labels() {
    for file in [
        "case (a)\n  2'd0: y = 16'hf15c;\n  2'd1: y = 16'hda52;\n  2'd2: y = 16'hc8d2;\n  2'd3: y = 16'hbaf5;\nendcase\n",
        "always @(posedge clk) begin unique casez (a[1:0])\n 3: begin y <= #1 47861; end\n 2'b00: y <= 16'hf15c;\n 1: y <= 16'hda52;\n 2: y <= 16'hc8d2;\n default: y <= 'x;\nendcase end",
        "case (a) 2'd0: y = 16'hf15c; 2'd1: y = 16'hda52; default y = 16'hbaf5; 2'd2: y = 16'hc8d2; endcase",
        "function int f(int a);\n case (a)\n 0: return 61788;\n 1: return 55890;\n 2: return 51410;\n 3: return 47861;\n default: return 0;\n endcase\nendfunction",
        "CASE a IS\n WHEN \"00\" => y <= x\"F15C\";\n WHEN \"01\" => y <= x\"DA52\";\n WHEN \"10\" => y <= x\"C8D2\";\n WHEN OTHERS => y <= x\"BAF5\";\nEND CASE;",
        "signal a : unsigned(1 downto 0);\nwith a select y <=\n x\"F15C\" when \"00\", x\"DA52\" when \"01\", x\"C8D2\" when \"10\",\n x\"BAF5\" when others;",
        "case to_integer(a) is\n when 0 => y := 61788;\n when 1 => y := 55890;\n when 2 => y := 51410;\n when 3 => y := 47861;\n when others => null;\nend case;",
    ] {
        has(file, None, &WORDS);
    }
    has(
        "case (a) inside 0, 4: y = 7; [1:2]: y = 8; 3'd3: y = 9; default: y = '0; endcase",
        None,
        &[7, 8, 8, 9, 7, 0, 0, 0],
    );
    has(
        "case a is when 0 | 3 => y <= 7; when 1 to 2 => y <= 8; when others => y <= (others => '0'); end case;",
        None,
        &[7, 8, 8, 7],
    );
}

#[test]
fn a_default_reaches_as_far_as_the_selector() {
    let arms = "0: y = 8'shFF; 1: y = 2; default: y = {16{1'b0}}; endcase";
    has(&format!("module m(input [1:0] a);\ncase (a) {arms}"), None, &[0xFFFF, 2, 0, 0]);
    has(&format!("input [7:0] a;\ncase (a[5:4]) {arms}"), None, &[0xFFFF, 2, 0, 0]);
    reads(
        format!("case (a + b) {arms}"),
        width(16),
        &[0xFFFF, 2],
        &["only table", "taken to end at address 1"],
    );
}

#[test]
fn the_rest_of_a_module_is_no_table_and_never_stands_in_for_one() {
    let logic = "module m;\nalways @(posedge clk) case (state) 0: state <= 1; 1: state <= 2; 2: state <= 0; endcase\n\
                 always @* casez (x) 3'b1??: z = 0; 3'b01?: z = 1; 3'b001: z = 2; 3'b000: z = 3; endcase\n\
                 always @(posedge reset) begin p[0] <= 0; p[1] <= 0; p[2] <= 0; p[3] <= 0; end\n";
    let table = "always @* case (a) 0: y = 5; 1: y = 6; 2: y = 7; 3: y = 8; endcase\n";
    has(&format!("{logic}{table}endmodule"), None, &[5, 6, 7, 8]);
    refuses(format!("{logic}endmodule"), width(16), 1, "no list or case");
    refuses(format!("{table}initial $readmemh(\"a.mem\", rom);"), width(16), 1, "pass it as name=");
    let version = "const int version[2] = {1, 4};\n";
    refuses(
        format!("{version}{}", "void f(void) { t[i] = g(i); }\n".repeat(9)),
        width(16),
        1,
        "pass it as name=",
    );
    for real in ["int t[] = {(int)9, (int)8, (int)7, (int)6};", "int t[] = {Q*1, Q*2, Q*3, Q*4};"] {
        refuses(format!("{version}{real}"), width(16), None, "there are 2 tables");
    }
}

#[test]
fn several_tables_are_listed_and_name_picks_one() {
    let file = "int a[] = {1, 2};\nint b[] = {3, 4, 5};\n#if FINE\nint a[] = {6, 7};\n#endif\nint c[] = {F(1.5), F(2.5)};\n";
    refuses(
        file,
        width(8),
        None,
        "4 tables; pass name= with one of `b` (3 entries, line 2), `a:1` (2 entries, line 1), `a:4`",
    );
    has(file, Some("b"), &[3, 4, 5]);
    has(file, Some("a:4"), &[6, 7]);
    let named = |name| with(width(8), |reader| reader.name = Some(name));
    refuses(file, named("a"), None, "there are 2 tables");
    refuses(file, named("d"), None, "no table is called `d`");
    refuses(file, named("c"), 6, "`F ( 1.5 )` is not an integer literal");
    refuses("F8\n", named("c"), None, "this file is mem");
    let case = "case (i)\n 0: begin a = 1; b = 3; end\n 1: begin a = 2; b = 4; end\nendcase";
    refuses(case, width(8), None, "`a` (2 entries, line 1), `b`");
    has(case, Some("b"), &[3, 4]);
}

#[test]
fn what_cannot_be_evaluated_is_an_error_and_never_a_guess() {
    for (file, line, cause) in [
        ("int t[] = {1, 2,\n 3 + 1, 5};", 2, "`3 + 1` is not an integer literal"),
        ("int t[] = {1, 2, ONE, 5};", 1, "`ONE`"),
        ("int t[] = {1, 2, , 5};", 1, "no value"),
        ("int t[] = {1, 2 3, 5};", 1, "`2 3`"),
        ("int t[] = {1, 2,\n#if FINE\n3,\n#endif\n4};", 2, "#if"),
        ("int t[] = {1, 010};", 1, "octal in C"),
        ("float t[] = {1.0, 0.5};", 1, "not a whole number"),
        ("int t[2][2] = {{1, 2}, {3, 4}};", 1, "not an integer literal"),
        ("int t[2] = {1, 2, 3};", 1, "the declared depth is 2"),
        ("int t[4] = {1, 2};", 1, "fill="),
        ("int t[4194305] = {1, 2};", 1, "the limit is 4194304"),
        ("int x;\nint t[] = {1, 2, 3", 2, "cut off"),
        ("t = [1, 2, 512//2\n]", 1, "`512 // 2`"),
        ("[1, 2]\n[3, 4]", 2, "may change the list"),
        ("{1, 2},\n{3, 4},", 1, "may change the list"),
        ("reg [7:0] t [0:4];\nt[0] = 1; t[1] = 2; t[2] = 3; t[3] = 4;", 2, "address 4 is missing"),
        ("t[0] = 1; t[1] = 2; t[2] = 3; t[3] = 4;\nt[N-1] = 5;", 2, "`N - 1` is not"),
        ("constant t : v(a'reverse_range) := (1, 2);", 1, "lowest index"),
        ("package p is\nconstant t : other_t := (1, 2);\nend;", 2, "may run up or down"),
        ("a, b = [1, 2], [3, 4]", 1, "may change the list"),
        ("t = [1, 2] * 4", 1, "`*` may change the list"),
        ("t = [1, 2][::-1]", 1, "may change the list"),
        ("t = np.array([1, 2]) << 2", 1, "may change the list"),
        ("t = list(reversed([1, 2]))", 1, "`reversed` may change the list"),
        ("localparam [31:0] t = {8'd1, 8'd2, 8'd3, 8'd4};", 1, "order of the words"),
        ("logic [7:0] t [2] = '{8'h1, 8'h1FF};", 1, "too wide"),
        ("logic [7:0] t [2] = '{8'h1, 8'hxx};", 1, "x or z"),
        ("logic [7:0] t [A:B] = '{8'h1, 8'h2};", 1, "lowest index"),
        ("logic [7:0] t [1:2] = '{8'h1, 8'h2};", 1, "offset=0x1"),
        ("logic [7:0] t [N] = '{0: 8'h1, 1: 8'h2, default: 8'h3};", 1, "how long"),
        ("case (a) 0: y = 1; 1: y = 2;\n 1: y = 3; endcase", 2, "a second word for address 1"),
        ("case (a) 0: y = 1; 1: y = 2;\n 2: y = b; endcase", 2, "`b` is not"),
        ("case (a) 0: y = 1; 1: y = 2;\n 2: if (b) y = 3; endcase", 2, "no plain assignment"),
        ("case (a) 0: y = 1; 1: y = 2; 2: ; default: y = 0; endcase", 1, "no word"),
        ("case (a) 0: y = 1; 1: y = 2; 2: y = 3; default: y = LAST; endcase", 1, "`LAST`"),
        ("casez (a) 2'd0: y = 1; 2'd1: y = 2; 2'b1?: y = 3; endcase", 1, "x or z"),
        ("case (a) 2'd0: y = 1; 2'd1: y = 2;", 1, "cut off"),
        ("case (a) inside 0: y = 1; 1: y = 2; [2:99999999]: y = 3; endcase", 1, "the limit is 4194304"),
        ("int f(int x) { return g(1, 2); }", 1, "no list or case"),
    ] {
        refuses(file, width(16), line, cause);
    }
}

#[test]
fn a_table_in_the_comment_of_a_faulty_file_is_not_read_in_its_place() {
    refuses(
        "; t = [1, 2]\nmemory_initialization_radix=16;\nmemory_initialization_vector=1,,2;",
        width(8),
        3,
        "missing",
    );
    refuses("DEPTH=2; WIDTH=8; % t = [1, 2] %\nCONTENT BEGIN 0:G; END;", width(8), 2, "`G`");
}

/// Looked into from each bracket in turn, these would take 10^10 steps.
#[test]
fn deep_nests_are_scanned_once() {
    for piece in [
        "a=(",
        "=( [ =( ] ",
        "a={1,",
        "case(a)1'b0:",
        "case ",
        "t[0]=",
        "a b{",
        "a:=with a select b<=",
        "type t is t;",
    ] {
        let refusal = from(Format::Source).read((piece.repeat(100_000) + ";").as_bytes());
        assert!(refusal.unwrap_err().to_string().len() < 1000);
    }
    let (labels, statements, arms) = ("0,".repeat(100_000), "d=1;".repeat(100_000), "1:;".repeat(99_999));
    refuses(format!("case(a) {labels}0: {statements}{arms} endcase"), width(8), 1, "a second word");
}
