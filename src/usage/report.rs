use serde::Deserialize;
use utoipa::ToSchema;

use super::{Money, Spending, this_month};
use crate::account::{State, store};
use crate::audit::Action;
use crate::error::Fault;
use crate::id::AccountId;
use crate::mail::{self, Mail};
use crate::tenant::Backend;
use crate::{Error, Result};

const LONGEST_KEY: usize = 200;

#[derive(Clone, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Usage {
    pub account_id: String,
    /// Like `"0.0125"`.
    pub amount_usd: String,
    /// Unique within the site. A report that is sent again counts once.
    pub idempotency_key: String,
}

/// A report that a hard stop refuses is not counted, and its key stays free.
pub async fn report(Backend { call, .. }: &Backend, typed: &Usage) -> Result<Spending> {
    let amount = Money::parse(&typed.amount_usd).map_err(|fault| fault.at("amountUsd"))?;
    if !(1..=LONGEST_KEY).contains(&typed.idempotency_key.chars().count()) {
        return Err(Fault::KeyMalformed.at("idempotencyKey"));
    }
    let id: AccountId = typed.account_id.parse().map_err(|_| Error::NotFound)?;
    let key = call.core.keys.hash(&["usage", &call.site.id.to_string(), &typed.idempotency_key]);

    let mut tx = call.begin().await?;
    tx.lock(&key).await?;
    tx.lock(id).await?;
    let account = store::find(call, &mut tx, id).await?;
    let mut month = this_month(call, &mut tx, id).await?;
    let earlier = call
        .sql("SELECT account_id, amount FROM usage_reports WHERE tenant_id = $1 AND key_hash = $2");
    match earlier.bind(&key).optional::<(AccountId, Money)>(&mut tx).await? {
        Some(earlier) if earlier == (id, amount) => {
            return Ok(Spending::of(call, &account, &month));
        }
        Some(_) => return Err(Fault::KeyUsedOtherwise.at("idempotencyKey")),
        None if account.state == State::Anonymised => return Err(Error::AccountAnonymised),
        None => account.admit(call.now())?,
    }

    let total = month.spent.plus(amount).ok_or_else(|| Fault::AmountMalformed.at("amountUsd"))?;
    let cap = account.subscription.cap;
    let is_refused = account.subscription.hard_stop && cap.is_some_and(|cap| total > cap);
    if !is_refused {
        month.spent = total;
        call.sql("INSERT INTO usage_reports (tenant_id, key_hash, account_id, amount, created_at) VALUES ($1, $2, $3, $4, $5)")
            .bind(&key).bind(id).bind(amount).bind(call.now()).run(&mut tx).await?;
    }
    if let Some(cap) = cap.filter(|&cap| total >= cap && month.reached_cap != Some(cap)) {
        month.reached_cap = Some(cap);
        Action::CapReached.about(Some(id)).detail("cap", cap).write(call, &mut tx).await?;
        mail::enqueue(call, &mut tx, &account, Mail::CapReached { cap }).await?;
    }
    call.sql(
        "INSERT INTO usage_months (tenant_id, account_id, starts_at, spent, reached_cap) VALUES ($1, $2, $3, $4, $5)
         ON CONFLICT (tenant_id, account_id, starts_at) DO UPDATE SET spent = $4, reached_cap = $5",
    )
    .bind(id).bind(month.starts_at).bind(month.spent).bind(month.reached_cap).run(&mut tx).await?;
    tx.commit().await?;
    if is_refused {
        Err(Error::SpendLimitReached)
    } else {
        Ok(Spending::of(call, &account, &month))
    }
}
