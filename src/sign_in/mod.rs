//! Signing in: one stored state machine, and the only way to a session.
//!
//! A proof (a password, a code) is checked and recorded on the [`attempt`]. Then [`advance`] asks
//! [`rules`] what is still missing, and either waits for that step or creates the session.

mod advance;
mod attempt;
mod authenticator;
mod code;
mod email_code;
mod password;
mod rules;
#[cfg(test)]
mod tests;

pub use advance::{Outcome, Passage};
pub(crate) use advance::{after_console_link, after_registration};
pub(crate) use attempt::end_attempts;
pub use attempt::{Waiting, waiting};
pub use authenticator::{begin_setup, finish_setup, with_backup_code};
pub use code::{CodeAnswer, with_code};
pub use email_code::resend_email_code;
pub use password::{Credentials, needs_captcha, with_password};
pub use rules::{Proofs, Step};
