//! Forced re-binding. A marked account has no session and none of its device tokens is
//! recognised, until a sign-in has been approved.

use serde::Serialize;

use crate::access::{Permit, can};
use crate::account::store::select_account;
use crate::account::{Account, State};
use crate::audit::{self, Action};
use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::id::{AccountId, RunId};
use crate::{Call, Error, Result, session, sign_in};

/// After this, running it again means everyone, not just those whom the last run missed.
const RESUMED_WITHIN: std::time::Duration = crate::calendar::DAY;
/// Small, since sign-ins wait while a batch is written.
const BATCH: i64 = 50;

#[derive(Clone, Copy)]
pub enum Scope {
    Tenant,
    Account(AccountId),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, utoipa::ToSchema)]
#[schema(as = RebindReport)]
pub struct Report {
    pub total: u64,
    pub marked: u64,
    /// Not active, past their licence end, or beyond this admin's reach.
    pub skipped: u64,
    pub failed: u64,
}

/// How far the marked accounts have come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, utoipa::ToSchema, sqlx::FromRow)]
pub struct Rebinding {
    pub waiting: i64,
    pub rebound: i64,
}

#[derive(sqlx::FromRow)]
struct Run {
    id: RunId,
    started_at: Timestamp,
}

#[derive(sqlx::FromRow)]
struct Candidate {
    #[sqlx(flatten)]
    account: Account,
    rebind_run: Option<RunId>,
}

/// A tenant's run that was interrupted, or had failures, is taken up again within a day: whoever it has marked
/// counts as marked and is left alone, even after re-binding.
pub async fn rebind(
    permit: &Permit<can::ManageDevices>,
    scope: Scope,
    dry_run: bool,
    mut progress: impl FnMut(Report),
) -> Result<Report> {
    let call = &permit.call;
    if let Scope::Account(id) = scope {
        return rebind_one(permit, id, dry_run).await;
    }
    let run = take_up_run(permit, dry_run).await?;
    let count = call.sql("SELECT COUNT(*) FROM accounts WHERE tenant_id = $1 AND created_at <= $2");
    let (total,): (i64,) = count.bind(run.started_at).one(&mut call.reader()).await?;
    let mut report = Report { total: total.unsigned_abs(), ..Report::default() };
    let mut after = String::new();
    loop {
        let ids: Vec<(AccountId,)> = call
            .sql("SELECT id FROM accounts WHERE tenant_id = $1 AND id > $2 AND created_at <= $3 ORDER BY id LIMIT $4")
            .bind(&after)
            .bind(run.started_at)
            .bind(BATCH)
            .all(&mut call.reader())
            .await?;
        let ids: Vec<AccountId> = ids.into_iter().map(|(id,)| id).collect();
        let Some(last) = ids.last() else { break };
        after = last.to_string();
        if dry_run {
            report.add(&sort_out(permit, &mut call.reader(), &ids, Some(run.id)).await?, &ids);
        } else {
            call.core
                .database
                .leaving_room(mark_or_count_failures(permit, &ids, run.id, &mut report))
                .await?;
        }
        progress(report);
    }
    if !dry_run {
        let mut tx = permit.begin().await?;
        if report.failed == 0 {
            forget_run(call, &mut tx).await?;
        }
        permit
            .did(Action::TenantRebindForced, None)
            .detail("report", report)
            .write(call, &mut tx)
            .await?;
        tx.commit().await?;
    }
    Ok(report)
}

/// Gives those who have not re-bound their old devices back, and returns how many they are.
/// Their sessions stay ended. For a tenant, it leaves out those who were marked singly.
pub async fn undo(permit: &Permit<can::ManageDevices>, scope: Scope, dry_run: bool) -> Result<u64> {
    let call = &permit.call;
    let (mut tx, only) = match scope {
        Scope::Tenant => (permit.begin().await?, None),
        Scope::Account(id) => (permit.begin_on(id).await?.0, Some(id)),
    };
    let staff: Vec<Account> = call
        .sql(select_account!(
            "",
            "WHERE a.tenant_id = $1 AND a.rebinding = 'due'
            AND a.id IN (SELECT account_id FROM account_grants WHERE tenant_id = $1)"
        ))
        .all(&mut tx)
        .await?;
    let mut update = call
        .query("UPDATE accounts SET rebinding = NULL, rebind_run = NULL WHERE tenant_id = $1 AND rebinding = 'due'")
        .filter(" AND id = ?", only).push(if only.is_some() { "" } else { " AND rebind_run IS NOT NULL" });
    for beyond_reach in staff.iter().filter(|account| !permit.may_act_on(account)) {
        update = update.with(" AND id <> ?", beyond_reach.id);
    }
    let restored = update.sql().run(&mut tx).await?;
    if only.is_none() {
        forget_run(call, &mut tx).await?;
    }
    permit.did(Action::RebindUndone, only).detail("count", restored).write(call, &mut tx).await?;
    if !dry_run {
        tx.commit().await?;
    }
    Ok(restored)
}

pub async fn rebinding(permit: &Permit<can::ManageDevices>) -> Result<Rebinding> {
    let count = permit.call.sql(
        "SELECT COUNT(*) FILTER (WHERE rebinding = 'due') AS waiting, COUNT(*) FILTER (WHERE rebinding = 'done') AS rebound
         FROM accounts WHERE tenant_id = $1 AND rebinding IS NOT NULL",
    );
    count.one(&mut permit.call.reader()).await
}

async fn rebind_one(
    permit: &Permit<can::ManageDevices>,
    id: AccountId,
    dry_run: bool,
) -> Result<Report> {
    let (mut tx, _) = permit.begin_on(id).await?;
    let mut report = Report { total: 1, ..Report::default() };
    report.add(&mark(permit, &mut tx, &[id], None).await?, &[id]);
    if !dry_run {
        tx.commit().await?;
    }
    Ok(report)
}

async fn take_up_run(permit: &Permit<can::ManageDevices>, dry_run: bool) -> Result<Run> {
    let call = &permit.call;
    let mut tx = permit.begin().await?;
    let stale = call.sql("DELETE FROM rebind_runs WHERE tenant_id = $1 AND started_at < $2");
    stale.bind(call.now() - RESUMED_WITHIN).run(&mut tx).await?;
    let run = call
        .sql(
            "INSERT INTO rebind_runs AS old (tenant_id, id, started_at) VALUES ($1, $2, $3)
             ON CONFLICT (tenant_id) DO UPDATE SET id = old.id RETURNING id, started_at",
        )
        .bind(call.core.new_id::<RunId>())
        .bind(call.now())
        .one(&mut tx)
        .await?;
    if !dry_run {
        tx.commit().await?;
    }
    Ok(run)
}

async fn forget_run(call: &Call, tx: &mut Tx) -> Result<()> {
    call.sql("DELETE FROM rebind_runs WHERE tenant_id = $1").run(tx).await.map(drop)
}

struct Sorted {
    to_mark: Vec<AccountId>,
    marked_before: usize,
}

impl Report {
    fn add(&mut self, sorted: &Sorted, of: &[AccountId]) {
        let marked = sorted.to_mark.len() + sorted.marked_before;
        self.marked += marked as u64;
        self.skipped += (of.len() - marked) as u64;
    }
}

async fn sort_out(
    permit: &Permit<can::ManageDevices>,
    from: &mut Reader,
    ids: &[AccountId],
    run: Option<RunId>,
) -> Result<Sorted> {
    let select =
        permit.call.query(select_account!(", a.rebind_run", "WHERE a.tenant_id = $1 AND a.id IN "));
    let mut sorted = Sorted { to_mark: Vec::new(), marked_before: 0 };
    for Candidate { account, rebind_run } in select.list(ids).sql().all(from).await? {
        let is_usable = account.state == State::Active
            && account.valid_until.is_none_or(|end| end > permit.call.now());
        let was_marked_singly = account.must_rebind && rebind_run.is_none();
        if was_marked_singly || (run.is_some() && rebind_run == run) {
            sorted.marked_before += 1;
        } else if is_usable && permit.may_act_on(&account) {
            sorted.to_mark.push(account.id);
        }
    }
    Ok(sorted)
}

/// If a batch fails, its accounts are tried one by one, so that a fault in one spares the rest.
async fn mark_or_count_failures(
    permit: &Permit<can::ManageDevices>,
    ids: &[AccountId],
    run: RunId,
    report: &mut Report,
) -> Result<()> {
    let mut batches = vec![ids];
    while let Some(batch) = batches.pop() {
        let mut tx = permit.begin().await?;
        match mark(permit, &mut tx, batch, Some(run)).await {
            Ok(sorted) => {
                tx.commit().await?;
                report.add(&sorted, batch);
            }
            Err(_) if batch.len() > 1 => batches.extend(batch.chunks(1)),
            Err(Error::Internal(cause)) => {
                tracing::error!(cause, account = %batch[0], "could not mark an account for re-binding");
                report.failed += 1;
            }
            Err(other) => return Err(other),
        }
    }
    Ok(())
}

async fn mark(
    permit: &Permit<can::ManageDevices>,
    tx: &mut Tx,
    ids: &[AccountId],
    run: Option<RunId>,
) -> Result<Sorted> {
    let call = &permit.call;
    tx.lock_all(ids).await?;
    let sorted = sort_out(permit, tx, ids, run).await?;
    let ids = &sorted.to_mark;
    if !ids.is_empty() {
        let update = call.query("UPDATE accounts SET rebinding = 'due', rebind_run = $2 WHERE tenant_id = $1 AND id IN ");
        update.bind(run).list(ids).sql().run(tx).await?;
        session::end_all_of(call, tx, ids).await?;
        sign_in::end_attempts_of(call, tx, ids).await?;
        audit::write_all(
            call,
            tx,
            ids.iter().map(|&id| permit.did(Action::RebindForced, Some(id))),
        )
        .await?;
    }
    Ok(sorted)
}
