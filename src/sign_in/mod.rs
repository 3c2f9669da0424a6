//! Signing in: one stored state machine, and the only way to a session.
//!
//! A proof (a password, a code) is checked and recorded on the [`attempt`]. Then [`advance`] asks
//! [`rules`] what is still missing, and either waits for that step or creates the session.

mod advance;
mod approval;
mod attempt;
mod authenticator;
mod challenge;
mod code;
mod email_code;
mod finish;
mod history;
mod password;
pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod waiting;

pub use advance::Outcome;
pub(crate) use advance::{after_console_link, after_registration};
pub use approval::{
    Decision, PendingApproval, decide, decide_as_admin, go_on, pending_approval, resend_approval,
};
pub(crate) use attempt::{end_attempts, end_attempts_of};
pub use authenticator::{begin_setup, finish_setup, with_backup_code};
pub use challenge::{Cause, Challenge, Findings};
pub use code::{CodeAnswer, with_code};
pub use email_code::resend_email_code;
pub use finish::Passage;
pub(crate) use history::latest_of;
pub use history::{Ending, SignIn, recent, watched};
pub use password::{Credentials, needs_captcha, with_password};
pub use rules::{Proofs, Step};
pub use waiting::{Waiting, waiting};
