//! Writes a tiny City database: `cargo run --example sample_geoip -- FILE`.

#[path = "../src/geo/sample.rs"]
mod sample;

use pforte_core::clock::{Clock, SystemClock};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let file = std::env::args().nth(1).ok_or("name the file to write")?;
    let now = SystemClock.now().seconds().unsigned_abs();
    Ok(std::fs::write(file, sample::database("GeoLite2-City", now)?)?)
}
