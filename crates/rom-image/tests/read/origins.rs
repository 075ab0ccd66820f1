//! The line and the radix of each word.

use rom_image::Reader;

/// The radix, and the line of each of the first four words. 0 stands for no line.
fn origins(file: &str) -> (Option<u32>, [usize; 4]) {
    let mut reader = Reader::default();
    reader.fill = Some(0);
    let (.., origins) = reader.read_with(file.as_bytes(), &|_| true, &|| true, |_, _| {}).unwrap();
    (origins.radix(), [0, 1, 2, 3].map(|address| origins.line(address).unwrap_or(0)))
}

#[test]
fn each_word_has_the_line_that_gave_it() {
    for (file, radix, lines) in [
        ("// seeds\r\nFF FE\r\n\r\n@3\r\nAB\r\n", Some(16), [2, 2, 0, 5]),
        (
            "memory_initialization_radix=10;\nmemory_initialization_vector=\n9, 8,\n7,\n6;\n",
            Some(10),
            [3, 3, 4, 5],
        ),
        ("DEPTH=4;WIDTH=8;DATA_RADIX=UNS;\nCONTENT BEGIN\n[0..2]:7;\n1:9;\nEND;\n", Some(10), [3, 4, 3, 0]),
        ("const int seed[4] = {\n  250, 240,\n  230, 220 };\n", Some(10), [2, 2, 3, 3]),
        ("#File_format=Bin\n#Address_depth=4\n#Data_width=2\n11\n10\n01\n00\n", Some(2), [4, 5, 6, 7]),
        (":01000000AA55\n:01000100BB43\n:00000001FF\n", None, [0; 4]),
    ] {
        assert_eq!(origins(file), (radix, lines), "{file}");
    }
}
