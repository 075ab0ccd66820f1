//! For each design on standard input, prints what its area is estimated from. `benches/area.py` reads it.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let counts = rsqrt_hdl::area_counts(&rsqrt_core::Unit::new(line?.parse()?));
        println!("{}", Vec::from_iter(counts.iter().map(|(name, count)| format!("{name}={count}"))).join(" "));
    }
    Ok(())
}
