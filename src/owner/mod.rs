//! The agency's owners: making the first, and letting a locked-out one back in.
//!
//! Both rest on access to the server, so neither needs mail.

mod first;
mod rescue;
#[cfg(test)]
mod tests;

pub use first::{claim_first, create_first, may_claim};
pub use rescue::{issue_rescue_link, pending_rescue, rescue};

const ROLE: &str = "agency_owner";
