//! What is known about a person: seeing it, correcting it, and having it erased.

mod address_change;
mod deletion;
mod erase;
mod export;
#[cfg(test)]
mod tests;

pub(crate) use address_change::move_to_address;
pub use address_change::{confirm_address, pending_address, request_address};
pub(crate) use deletion::{call_off_deletion, erase_those_due};
pub use deletion::{cancel_deletion, pending_deletion, schedule_deletion};
pub(crate) use erase::{displace, erase, hold_address};
pub use export::{export_as_admin, export_own};
