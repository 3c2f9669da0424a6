use std::collections::BTreeMap;

use serde::Deserialize;
use utoipa::ToSchema;

use super::{Grant, Plan, Standing, Status, save, standing};
use crate::access::{Permit, can};
use crate::account::{Account, State, store};
use crate::audit::{Action, Entry};
use crate::clock::Timestamp;
use crate::database::Tx;
use crate::edit::{changed, choice, clearable, replaced};
use crate::error::Fault;
use crate::id::AccountId;
use crate::session::Session;
use crate::tenant::Backend;
use crate::{Call, Error, Result};

/// What is left out stays as it is.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct PlanEdit {
    /// The account's.
    pub version: Option<i64>,
    /// `FREE` or `PRO`.
    pub plan: Option<String>,
    /// `active`, `cancelled` or `past_due`.
    pub status: Option<String>,
    #[serde(deserialize_with = "clearable")]
    pub renews_at: Option<String>,
    /// Grants `PRO` until then, whatever the plan.
    #[serde(deserialize_with = "clearable")]
    pub pro_until: Option<String>,
    /// All entitlements that are to be set for this account alone.
    pub overrides: Option<BTreeMap<String, Grant>>,
}

/// Where the tenant lets users do that. A change takes effect at once.
pub async fn choose(call: &Call, session: &Session, typed: &str) -> Result<Standing> {
    let plan = Plan::parse(typed).map_err(|fault| fault.at("plan"))?;
    let (tx, mut account) = session.begin(call).await?;
    let before = standing(call, &account);
    // Or switching back and forth would clear a debt.
    if !before.may_switch || before.status == Status::PastDue {
        return Err(Error::Forbidden);
    }
    if (before.subscribed, before.status, before.trial_ends_at) == (plan, Status::Active, None) {
        return Ok(before);
    }
    let subscription = &mut account.subscription;
    subscription.status = Status::Active;
    subscription.renews_at = (plan == Plan::Pro).then(|| call.now().a_month_later());
    subscription.trial_ends_at = subscription.trial_ends_at.map(|end| end.min(call.now()));
    account.plan = plan.to_string();
    record(call, tx, &account, Action::PlanChanged.by(account.id)).await
}

pub async fn start_trial(call: &Call, session: &Session) -> Result<Standing> {
    let (tx, mut account) = session.begin(call).await?;
    if !standing(call, &account).may_start_trial {
        return Err(Error::Forbidden);
    }
    account.subscription.trial_ends_at = Some(call.now() + call.policy().lifetimes.trial.0);
    record(call, tx, &account, Action::TrialStarted.by(account.id)).await
}

pub async fn edit_as_admin(
    permit: &Permit<can::ManagePlans>,
    id: AccountId,
    typed: &PlanEdit,
) -> Result<Standing> {
    let (mut tx, account) = permit.begin_on(id).await?;
    store::check_version(&permit.call, &mut tx, id, typed.version).await?;
    record(
        &permit.call,
        tx,
        &edited(&permit.call, account, typed)?,
        permit.did(Action::PlanChanged, Some(id)),
    )
    .await
}

pub async fn edit_by_backend(
    Backend { call, key }: &Backend,
    id: AccountId,
    typed: &PlanEdit,
) -> Result<Standing> {
    let mut tx = call.begin().await?;
    tx.lock(id).await?;
    let account = store::find(call, &mut tx, id).await?;
    if account.state == State::Anonymised {
        return Err(Error::AccountAnonymised);
    }
    store::check_version(call, &mut tx, id, typed.version).await?;
    record(
        call,
        tx,
        &edited(call, account, typed)?,
        Action::PlanChanged.about(Some(id)).detail("api_key", key),
    )
    .await
}

fn edited(call: &Call, mut account: Account, typed: &PlanEdit) -> Result<Account> {
    account.plan = replaced(account.plan, &typed.plan, "plan", |text| {
        Plan::parse(text).map(|plan| plan.to_string())
    })?;
    let subscription = &mut account.subscription;
    subscription.renews_at = subscription.next_renewal(call);
    subscription.status = replaced(subscription.status, &typed.status, "status", choice)?;
    subscription.renews_at =
        changed(subscription.renews_at, &typed.renews_at, "renewsAt", Timestamp::parse_end)?;
    subscription.pro_until =
        changed(subscription.pro_until, &typed.pro_until, "proUntil", Timestamp::parse_end)?;
    if let Some(overrides) = &typed.overrides {
        for (name, own) in overrides {
            let field = format!("overrides.{name}");
            let defined =
                call.site.entitlements.get(name).ok_or_else(|| Fault::NotAChoice.at(&field))?;
            own.is_like(defined.free)
                .then_some(())
                .ok_or_else(|| Fault::GrantOfOtherKind.at(&field))?;
        }
        subscription.overrides.clone_from(overrides);
    }
    Ok(account)
}

async fn record(call: &Call, mut tx: Tx, account: &Account, entry: Entry) -> Result<Standing> {
    let now = standing(call, account);
    save(call, &mut tx, account).await?;
    store::note_edit(call, &mut tx, account.id, entry.actor()).await?;
    let entry = entry
        .detail("plan", now.subscribed)
        .detail("status", now.status)
        .detail("pro_until", now.pro_until);
    entry
        .detail("overrides", Some(&now.overrides).filter(|own| !own.is_empty()))
        .write(call, &mut tx)
        .await?;
    tx.commit().await?;
    Ok(now)
}
