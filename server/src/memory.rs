//! Hands freed memory back to the system. After a burst, glibc would keep it for good.

use std::time::Duration;

const EVERY: Duration = Duration::from_secs(5);

/// Runs until dropped.
pub async fn keep_trimming() {
    loop {
        tokio::time::sleep(EVERY).await;
        let _ = tokio::task::spawn_blocking(trim).await;
    }
}

#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "the standard library has no call for it")]
fn trim() {
    // SAFETY: it takes no pointer, is thread-safe, and touches only memory that is free.
    unsafe { libc::malloc_trim(0) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
fn trim() {}
