//! Devices: the browsers and apps that an account has signed in from, and which are trusted.

mod check_in;
mod manage;
#[cfg(test)]
mod tests;
mod trust;

pub(crate) use check_in::{Arrival, KnownDevice, check_in, note_session_change, recognise};
pub use manage::{Device, DeviceSession, list, remove};

use trust::Trust;
pub(crate) use trust::{is_trusted, untrust_all};
