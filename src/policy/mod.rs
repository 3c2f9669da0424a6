//! Lifetimes and limits: the defaults, changed by `POLICY_FILE`, changed by each tenant.

mod edit;
mod guessing;
mod limits;
mod risk;
mod span;
#[cfg(test)]
mod tests;

use std::num::{NonZeroU32, NonZeroUsize};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use edit::{Kind, PolicyEdit, Setting, edit, settings};
pub use guessing::Guessing;
pub use limits::{Limit, Limits, Rate};
pub use risk::RiskRules;
pub use span::Span;

const DAY: u64 = 24;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Policy {
    pub registration: Registration,
    /// Whether a refresh token works only for the browser family and network that it was issued to.
    pub bind_refresh_tokens: bool,
    /// Whether users can change their own address.
    pub address_change: bool,
    pub contact_form: bool,
    pub plans: Plans,
    pub lifetimes: Lifetimes,
    pub tries: Tries,
    pub guessing: Guessing,
    pub risk: RiskRules,
    pub binding: Binding,
    pub limits: Limits,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            registration: Registration::default(),
            bind_refresh_tokens: true,
            address_change: false,
            contact_form: true,
            plans: Plans::default(),
            lifetimes: Lifetimes::default(),
            tries: Tries::default(),
            guessing: Guessing::default(),
            risk: RiskRules::default(),
            binding: Binding::default(),
            limits: Limits::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Registration {
    #[default]
    Open,
    InvitationOnly,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Lifetimes {
    pub verification_link: Span,
    pub reset_link: Span,
    pub reset_code: Span,
    /// How long a typed password allows sensitive changes.
    pub fresh_password: Span,
    pub sign_in_step: Span,
    pub approval: Span,
    pub session: Span,
    /// With "stay signed in"; also the most that an account's own session length can be.
    pub remembered_session: Span,
    /// How long a device stays trusted after its last session has ended.
    pub device_trust: Span,
    pub invitation: Span,
    /// How long a deletion can be cancelled.
    pub deletion: Span,
    pub trial: Span,
    pub consent_link: Span,
    pub contact_message: Span,
    /// Also how long sign-ins are remembered.
    pub audit_log: Span,
    pub access_token: Span,
    /// How far an access token's times may be off.
    pub clock_leeway: Span,
    /// How long a replaced refresh token still yields its successor.
    pub refresh_grace: Span,
    /// This and the next are the installation's; a tenant cannot change them.
    pub signing_key: Span,
    pub retired_signing_key: Span,
}

impl Default for Lifetimes {
    fn default() -> Self {
        Self {
            verification_link: Span::hours(24),
            reset_link: Span::hours(1),
            reset_code: Span::minutes(15),
            fresh_password: Span::minutes(10),
            sign_in_step: Span::minutes(5),
            approval: Span::minutes(30),
            session: Span::hours(7 * DAY),
            remembered_session: Span::hours(30 * DAY),
            device_trust: Span::hours(30 * DAY),
            invitation: Span::hours(7 * DAY),
            deletion: Span::hours(30 * DAY),
            trial: Span::hours(14 * DAY),
            consent_link: Span::hours(7 * DAY),
            contact_message: Span::hours(365 * DAY),
            audit_log: Span::hours(365 * DAY),
            access_token: Span::minutes(7),
            clock_leeway: Span::minutes(2),
            refresh_grace: Span(Duration::from_secs(10)),
            signing_key: Span::hours(90 * DAY),
            retired_signing_key: Span::hours(24),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tries {
    pub email_code: NonZeroU32,
    pub reset_code: NonZeroU32,
}

impl Default for Tries {
    fn default() -> Self {
        Self {
            email_code: const { NonZeroU32::new(3).unwrap() },
            reset_code: const { NonZeroU32::new(5).unwrap() },
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Binding {
    pub enabled: bool,
    /// How many an account can have bound.
    pub devices: NonZeroUsize,
    /// The newest session ends all others.
    pub one_session: bool,
}

impl Default for Binding {
    fn default() -> Self {
        Self { enabled: false, devices: NonZeroUsize::MIN, one_session: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plans {
    /// Whether users switch plans themselves. Nothing is charged for it.
    pub self_service: bool,
    /// Whether they can start a trial, once.
    pub trial: bool,
}

impl Policy {
    /// The error is one line that says where the fault is.
    pub fn from_toml(source: &str) -> Result<Self, String> {
        let source = source.trim_start_matches('\u{feff}');
        toml::from_str(source).map_err(|error: toml::de::Error| {
            let before = error.span().and_then(|span| source.get(..span.start)).unwrap_or("");
            format!("line {}: {}", before.matches('\n').count() + 1, error.message().trim())
        })
    }

    pub(crate) fn with_halved_limits(&self) -> Self {
        let mut halved = self.clone();
        for rate in halved.limits.rates_mut() {
            rate.max = NonZeroU32::new(rate.max.get() / 2).unwrap_or(NonZeroU32::MIN);
        }
        halved
    }

    /// This policy with the values that `changes` names replaced.
    pub fn with(&self, changes: Value) -> serde_json::Result<Self> {
        let mut policy = serde_json::to_value(self)?;
        merge(&mut policy, changes);
        serde_json::from_value(policy)
    }
}

fn merge(base: &mut Value, changes: Value) {
    match (base, changes) {
        (Value::Object(base), Value::Object(changes)) => {
            for (key, change) in changes {
                merge(base.entry(key).or_insert(Value::Null), change);
            }
        }
        (base, change) => *base = change,
    }
}
