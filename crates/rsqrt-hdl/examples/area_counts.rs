//! For each design on standard input, prints what its area is estimated from. `benches/area.py` reads it.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    for line in std::io::stdin().lines() {
        let unit = rsqrt_core::Unit::new(line?.parse()?);
        let counts = rsqrt_hdl::area_counts(&unit).map(|(name, count)| format!("{name}={count}"));
        println!("{} whole_luts={}", counts.join(" "), rsqrt_hdl::unweighed_luts(&unit));
    }
    Ok(())
}
