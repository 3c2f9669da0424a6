//! Which step comes next. A pure function of the situation and of what has been proven.

use serde::{Deserialize, Serialize};

use crate::database::json_column;
use crate::risk::Level;

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::Display, strum::EnumString,
)]
#[serde(rename_all = "snake_case")]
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
    /// It lets the sign-in in, and shows nothing about who is behind it.
    pub admin_approval: bool,
}

json_column!(Proofs);

impl Proofs {
    pub(crate) fn go_beyond_the_password(self) -> bool {
        self.authenticator || self.backup_code || self.mailbox || self.approval
    }
}

/// The mailbox proof that a sign-in's circumstances call for, whatever the account has chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scrutiny {
    pub needs_code: bool,
    pub needs_approval: bool,
}

impl Scrutiny {
    pub fn of(risk: Level, is_unbound: bool) -> Self {
        Self {
            needs_code: risk == Level::Medium,
            needs_approval: risk == Level::High || is_unbound,
        }
    }
}

/// Read anew at every step, so that a change to the account applies to attempts under way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Situation {
    pub has_authenticator: bool,
    pub is_staff: bool,
    pub email_codes: bool,
    pub device_trusted: bool,
    pub scrutiny: Scrutiny,
}

/// `None` when nothing is missing.
pub(crate) fn next_step(situation: Situation, proofs: Proofs) -> Option<Step> {
    let Situation { has_authenticator, is_staff, email_codes, device_trusted, scrutiny } =
        situation;
    // Setting up an authenticator ends with a code from it, so it counts as passing it.
    let needs_setup = !proofs.authenticator && (is_staff || proofs.backup_code);
    // Otherwise a stolen password would be enough to enrol the thief's authenticator.
    let unfamiliar = !device_trusted && !has_authenticator && (email_codes || needs_setup);
    let mailbox_proven =
        proofs.mailbox || proofs.approval || (proofs.admin_approval && !needs_setup);

    if has_authenticator && !proofs.authenticator && !proofs.backup_code {
        Some(Step::Totp)
    } else if scrutiny.needs_approval && !proofs.approval && !proofs.admin_approval {
        Some(Step::Approval)
    } else if (scrutiny.needs_code || unfamiliar) && !mailbox_proven {
        Some(Step::EmailCode)
    } else if needs_setup {
        Some(Step::TotpSetup)
    } else {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alert {
    NewDevice,
    NewPlace,
}

/// One at most, and none if proving the mailbox has told the owner already.
pub(crate) fn alert(was_told: bool, is_new_device: bool, is_new_place: bool) -> Option<Alert> {
    match () {
        () if was_told => None,
        () if is_new_device => Some(Alert::NewDevice),
        () => is_new_place.then_some(Alert::NewPlace),
    }
}
