//! Devices: the browsers and apps that an account has signed in from, and which are trusted.

mod check_in;
mod manage;
#[cfg(test)]
mod tests;

pub(crate) use check_in::{Arrival, KnownDevice, check_in, note_session_change, recognise};
pub use manage::{Device, DeviceSession, list, remove};

use crate::Call;
use crate::clock::Timestamp;

#[derive(sqlx::FromRow)]
struct Trust {
    trusted_at: Option<Timestamp>,
    last_session_end: Timestamp,
}

impl Trust {
    fn holds(&self, call: &Call) -> bool {
        let ends = self.last_session_end + call.policy().lifetimes.device_trust.0;
        self.trusted_at.is_some() && ends > call.now()
    }
}
