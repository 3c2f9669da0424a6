//! What an account spends in a month, and the cap that it sets on that.

mod money;
mod report;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use money::Money;
pub use report::{Usage, report};

use crate::access::{Permit, can};
use crate::account::{Account, store};
use crate::audit::{Action, Entry};
use crate::calendar::{DAY, Moment};
use crate::database::{Reader, Tx};
use crate::edit::{changed, clearable};
use crate::id::AccountId;
use crate::session::Session;
use crate::{Call, Result, plan};

/// The current month, which is UTC.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Spending {
    pub monthly_cap_usd: Option<Money>,
    /// Whether usage past the cap is refused.
    pub hard_stop: bool,
    pub spent_usd: Money,
    /// For the whole month, at the pace so far.
    pub forecast_usd: Money,
    /// Spending has come to the cap, or was refused at it.
    pub cap_reached: bool,
    pub resets_at: Moment,
}

#[derive(Clone, Serialize, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Month {
    pub starts_at: Moment,
    #[serde(rename = "spentUsd")]
    pub spent: Money,
    #[serde(skip)]
    reached_cap: Option<Money>,
}

/// What is left out stays as it is.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct CapEdit {
    /// Like `"25.00"`, or null for none.
    #[serde(deserialize_with = "clearable")]
    pub monthly_cap_usd: Option<String>,
    pub hard_stop: Option<bool>,
    /// The account's.
    pub version: Option<i64>,
}

pub async fn spending(call: &Call, account: &Account) -> Result<Spending> {
    Ok(Spending::of(call, account, &this_month(call, &mut call.reader(), account.id).await?))
}

/// For the banner. Without a cap it asks the database nothing.
pub async fn is_at_cap(call: &Call, account: &Account) -> Result<bool> {
    Ok(account.subscription.cap.is_some() && spending(call, account).await?.cap_reached)
}

/// Newest first.
pub async fn months(call: &Call, account: &Account) -> Result<Vec<Month>> {
    let select = call.sql("SELECT starts_at, spent, reached_cap FROM usage_months WHERE tenant_id = $1 AND account_id = $2 ORDER BY starts_at DESC");
    select.bind(account.id).all(&mut call.reader()).await
}

pub async fn set_own_cap(call: &Call, session: &Session, typed: &CapEdit) -> Result<Spending> {
    let (tx, account) = session.begin(call).await?;
    set_cap(call, tx, account, typed, Action::CapChanged.by(session.account.id)).await
}

pub async fn set_cap_as_admin(
    permit: &Permit<can::ManagePlans>,
    id: AccountId,
    typed: &CapEdit,
) -> Result<Spending> {
    let (tx, account) = permit.begin_on(id).await?;
    set_cap(&permit.call, tx, account, typed, permit.did(Action::CapChanged, Some(id))).await
}

async fn set_cap(
    call: &Call,
    mut tx: Tx,
    mut account: Account,
    typed: &CapEdit,
    entry: Entry,
) -> Result<Spending> {
    store::check_version(call, &mut tx, account.id, typed.version).await?;
    let subscription = &mut account.subscription;
    subscription.cap =
        changed(subscription.cap, &typed.monthly_cap_usd, "monthlyCapUsd", Money::parse)?;
    subscription.hard_stop = typed.hard_stop.unwrap_or(subscription.hard_stop);
    plan::save(call, &mut tx, &account).await?;
    store::note_edit(call, &mut tx, account.id, entry.actor()).await?;
    let spending = Spending::of(call, &account, &this_month(call, &mut tx, account.id).await?);
    entry
        .detail("cap", spending.monthly_cap_usd)
        .detail("hard_stop", spending.hard_stop)
        .write(call, &mut tx)
        .await?;
    tx.commit().await?;
    Ok(spending)
}

async fn this_month(call: &Call, from: &mut Reader, account: AccountId) -> Result<Month> {
    let select = call.sql("SELECT starts_at, spent, reached_cap FROM usage_months WHERE tenant_id = $1 AND account_id = $2 AND starts_at = $3");
    let starts_at = Moment(call.now().month().0);
    let stored = select.bind(account).bind(starts_at).optional(from).await?;
    Ok(stored.unwrap_or(Month { starts_at, spent: Money::default(), reached_cap: None }))
}

impl Spending {
    fn of(call: &Call, account: &Account, month: &Month) -> Self {
        let (cap, hard_stop) = (account.subscription.cap, account.subscription.hard_stop);
        let (start, end) = call.now().month();
        // A day at least, or the month's first minutes would forecast a fortune.
        let forecast = month.spent.scaled(end.since(start), call.now().since(start).max(DAY));
        let ceiling = cap.filter(|_| hard_stop).unwrap_or(forecast);
        Self {
            monthly_cap_usd: cap,
            hard_stop,
            spent_usd: month.spent,
            forecast_usd: forecast.min(ceiling).max(month.spent),
            cap_reached: cap.is_some_and(|cap| {
                month.spent >= cap || (hard_stop && month.reached_cap == Some(cap))
            }),
            resets_at: Moment(end),
        }
    }
}
