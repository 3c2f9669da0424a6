//! Signing in: one stored state machine, and the only way to a session.
//!
//! A proof (a password, a code) is checked and recorded on the [`attempt`]. Then [`advance`] asks
//! [`rules`] what is still missing, and either waits for that step or creates the session.

mod advance;
mod attempt;
mod email_code;
mod password;
mod rules;
#[cfg(test)]
mod tests;

pub(crate) use advance::after_registration;
pub use advance::{Outcome, Passage};
pub use attempt::{Waiting, waiting};
pub use email_code::{CodeAnswer, resend_email_code, with_email_code};
pub use password::{Credentials, with_password};
pub use rules::{Proofs, Step};
