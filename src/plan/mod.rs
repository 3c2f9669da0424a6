//! Plans, and the entitlements that a tenant ties to them. Pforte takes no payments.

mod change;
mod entitlement;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use change::{PlanEdit, choose, edit_as_admin, edit_by_backend, start_trial};
pub use entitlement::{
    Entitlement, EntitlementEdit, Entitlements, Grant, define, entitlements, undefine,
};

use crate::account::Account;
use crate::calendar::Moment;
use crate::clock::Timestamp;
use crate::database::{Tx, json_column, text_column};
use crate::error::Fault;
use crate::usage::Money;
use crate::{Call, Result};

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    ToSchema,
    strum::Display,
    strum::EnumString,
)]
#[serde(rename_all = "UPPERCASE")]
#[strum(serialize_all = "UPPERCASE", ascii_case_insensitive)]
pub enum Plan {
    #[default]
    Free,
    Pro,
}
text_column!(Plan);

#[derive(
    Clone,
    Copy,
    Debug,
    Default,
    PartialEq,
    Eq,
    Serialize,
    Deserialize,
    ToSchema,
    strum::Display,
    strum::EnumString,
)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
#[schema(as = PlanStatus)]
pub enum Status {
    #[default]
    Active,
    /// It lasts until the renewal date.
    Cancelled,
    /// It lasts until someone changes it.
    PastDue,
}

/// What goes with an account's plan.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Subscription {
    pub status: Status,
    pub renews_at: Option<Timestamp>,
    /// Stays once it is over, since there is one trial only.
    pub trial_ends_at: Option<Timestamp>,
    pub pro_until: Option<Timestamp>,
    pub overrides: BTreeMap<String, Grant>,
    pub cap: Option<Money>,
    pub hard_stop: bool,
}
json_column!(Subscription);

impl Subscription {
    /// Where users switch plans themselves, no backend moves the date on.
    fn next_renewal(&self, call: &Call) -> Option<Timestamp> {
        let rolls = self.status == Status::Active && call.policy().plans.self_service;
        std::iter::successors(self.renews_at, |at| Some(at.a_month_later()))
            .find(|&at| !rolls || at > call.now())
    }
}

/// An account's plan as of now.
#[derive(Clone, Debug, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = PlanStanding)]
pub struct Standing {
    /// The one that counts: with a trial, a grant or a cancellation taken into account.
    pub plan: Plan,
    pub subscribed: Plan,
    pub status: Status,
    pub renews_at: Option<Moment>,
    /// While the trial runs.
    pub trial_ends_at: Option<Moment>,
    /// While an admin's grant runs.
    pub pro_until: Option<Moment>,
    pub entitlements: BTreeMap<String, Grant>,
    /// The entitlements that are set for this account alone.
    pub overrides: BTreeMap<String, Grant>,
    pub may_switch: bool,
    pub may_start_trial: bool,
}

pub fn standing(call: &Call, account: &Account) -> Standing {
    let (now, subscription, rules) = (call.now(), &account.subscription, &call.policy().plans);
    let running = |end: Option<Timestamp>| end.filter(|&end| end > now).map(Moment);
    let (trial_ends_at, pro_until) =
        (running(subscription.trial_ends_at), running(subscription.pro_until));
    let subscribed = account.plan.parse().unwrap_or_default();
    let has_lapsed =
        subscription.status == Status::Cancelled && running(subscription.renews_at).is_none();
    let is_pro = (subscribed == Plan::Pro && !has_lapsed) || trial_ends_at.or(pro_until).is_some();
    let plan = if is_pro { Plan::Pro } else { Plan::Free };
    let (mut entitlements, mut overrides) = (BTreeMap::new(), BTreeMap::new());
    for (name, entitlement) in call.site.entitlements.iter() {
        let own =
            subscription.overrides.get(name).copied().filter(|own| own.is_like(entitlement.free));
        overrides.extend(own.map(|own| (name.clone(), own)));
        entitlements.insert(
            name.clone(),
            own.unwrap_or(if is_pro { entitlement.pro } else { entitlement.free }),
        );
    }
    Standing {
        plan,
        subscribed,
        status: subscription.status,
        renews_at: subscription.next_renewal(call).map(Moment),
        trial_ends_at,
        pro_until,
        entitlements,
        overrides,
        may_switch: rules.self_service,
        may_start_trial: rules.trial && !is_pro && subscription.trial_ends_at.is_none(),
    }
}

impl Plan {
    pub(crate) fn parse(typed: &str) -> Result<Self, Fault> {
        crate::edit::choice(typed.trim())
    }
}

/// Stores the account's plan and subscription. It must be locked.
pub(crate) async fn save(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    let update = call
        .sql("UPDATE accounts SET plan = $3, subscription = $4 WHERE tenant_id = $1 AND id = $2");
    update.bind(account.id).bind(&account.plan).bind(&account.subscription).run(tx).await.map(drop)
}
