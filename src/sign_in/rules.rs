//! Which step comes next. A pure function of the situation and of what has been proven.

use serde::{Deserialize, Serialize};

use crate::database::json_column;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "snake_case")]
pub enum Step {
    Totp,
    Approval,
    EmailCode,
    TotpSetup,
}

/// What has been shown beyond the password.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Proofs {
    pub authenticator: bool,
    pub backup_code: bool,
    /// By a mailed code, or by the registration's link.
    pub mailbox: bool,
    pub approval: bool,
}

json_column!(Proofs);

/// The mailbox proof that a sign-in's circumstances call for, whatever the account has chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Scrutiny {
    pub needs_code: bool,
    pub needs_approval: bool,
}

/// Read anew at every step, so that a change to the account applies to attempts under way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Situation {
    pub has_authenticator: bool,
    pub is_staff: bool,
    pub email_codes: bool,
    pub device_trusted: bool,
    pub scrutiny: Scrutiny,
}

/// `None` when nothing is missing.
pub(super) fn next_step(situation: Situation, proofs: Proofs) -> Option<Step> {
    let Situation { has_authenticator, is_staff, email_codes, device_trusted, scrutiny } =
        situation;
    // Setting up an authenticator ends with a code from it, so it counts as passing it.
    let needs_setup = !proofs.authenticator && (is_staff || proofs.backup_code);
    // Otherwise a stolen password would be enough to enrol the thief's authenticator.
    let unfamiliar = !device_trusted && !has_authenticator && (email_codes || needs_setup);
    let mailbox_proven = proofs.mailbox || proofs.approval;

    if has_authenticator && !proofs.authenticator && !proofs.backup_code {
        Some(Step::Totp)
    } else if scrutiny.needs_approval && !proofs.approval {
        Some(Step::Approval)
    } else if (scrutiny.needs_code || unfamiliar) && !mailbox_proven {
        Some(Step::EmailCode)
    } else if needs_setup {
        Some(Step::TotpSetup)
    } else {
        None
    }
}
