//! Devices: the browsers and apps that an account has signed in from, and which are trusted.

mod block;
mod check_in;
mod list;
mod manage;
mod oversight;
#[cfg(test)]
mod tests;
mod trust;

pub use block::set_blocked;
pub(crate) use block::{block_by_token, lift_own_block};
pub(crate) use check_in::{Arrival, KnownDevice, check_in, note_session_change, recognise};
pub(crate) use list::of_account;
pub use list::{BlockedBy, Device, DeviceSession, list};
pub use manage::{Change, change, remove};
pub use oversight::{ONLINE_WITHIN, Sighting, blocked, online};
use trust::Trust;
pub(crate) use trust::{is_trusted, untrust_all};
