//! The rate that sign-ins are measured against: `bare_hash WORKERS SECONDS`.

use std::time::{Duration, Instant};

use pforte_core::password::{Cost, Kernel};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<f64> =
        std::env::args().skip(1).map(|text| text.parse()).collect::<Result<_, _>>()?;
    let [workers, seconds] = arguments[..] else {
        return Err("usage: bare_hash WORKERS SECONDS".into());
    };
    let began = Instant::now();
    let work = || {
        let mut times = Vec::new();
        while began.elapsed() < Duration::from_secs_f64(seconds) {
            let this_one = Instant::now();
            Kernel::default().hash_a_sample(Cost::default(), workers as usize)?;
            times.push(this_one.elapsed().as_secs_f64() * 1000.0);
        }
        Ok::<_, pforte_core::Error>(times)
    };
    let mut times = Vec::new();
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..workers as usize).map(|_| scope.spawn(work)).collect();
        threads.into_iter().try_for_each(|thread| {
            times.extend(thread.join().map_err(|_| "a worker failed")??);
            Ok::<_, Box<dyn std::error::Error>>(())
        })
    })?;
    let per_second = times.len() as f64 / began.elapsed().as_secs_f64();
    times.sort_by(f64::total_cmp);
    let percentile = |share: usize| times.get(times.len() * share / 100);
    println!(
        "{}",
        serde_json::json!({ "perSecond": per_second, "medianMs": percentile(50), "p95Ms": percentile(95) })
    );
    Ok(())
}
