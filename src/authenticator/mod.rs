//! Authenticator apps (TOTP), and the backup codes that can stand in for one.

mod backup_codes;
mod manage;
mod secret;
mod setup;
#[cfg(test)]
mod tests;
mod transfer;

pub(crate) use backup_codes::{BackupCode, spend_backup_code};
pub use backup_codes::{BackupCodes, backup_codes_left};
pub use manage::{begin_setup, finish_setup, renew_backup_codes, turn_off};
pub use secret::Enrolment;
pub(crate) use setup::{confirm_draft, draft, remove, spend_code};
pub(crate) use transfer::Portable;
