//! Passwords: which are acceptable, and how they are hashed.

mod foreign;
mod hasher;
mod imported;
mod kernel;
mod pool;
mod rules;
mod strength;
#[cfg(test)]
mod tests;

pub use hasher::HashingConfig;
pub(crate) use hasher::{Hasher, Verdict};
pub(crate) use kernel::PasswordHash;
pub use kernel::{Cost, Kernel};
pub(crate) use pool::Pool;
pub(crate) use rules::Password;
pub use strength::{Strength, strength};
