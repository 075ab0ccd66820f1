//! The time to write and read a 2^20-word ROM in each format: `cargo bench -p rom-image`.

use std::hint::black_box;
use std::time::Instant;

use rom_image::{Format, Image, Reader, WriteOptions, write};

const WIDTH: u32 = 23;

fn best_of_five_in_ms<T>(work: impl Fn() -> T) -> f64 {
    let time = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..5).map(time).fold(f64::INFINITY, f64::min)
}

fn main() {
    let words = (0..1 << 20).map(|address| address * 0x9E37_79B9 % (1 << WIDTH));
    let image = Image::new(WIDTH, words.collect()).expect("the words fit");
    let mut by_content = Reader::default();
    by_content.width = Some(WIDTH);
    println!("{:12} {:>9} {:>9}", "format", "write ms", "read ms");
    for &format in Format::ALL {
        let write = || write(&image, format, &WriteOptions::default());
        // A Lattice file can't be this deep.
        let Ok(file) = write() else { continue };
        let read = || by_content.read(&file).expect("our own file reads");
        let (writing, reading) = (best_of_five_in_ms(write), best_of_five_in_ms(read));
        println!("{:12} {writing:9.1} {reading:9.1}", format.name());
    }
}
