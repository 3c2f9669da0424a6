//! Sends messages, each under a lease. If a worker dies, its lease runs out and another takes over.

use std::time::Duration;

use tracing::Instrument;

use super::State;
use super::message::{Message, content_context};
use super::transport::Failure;
use crate::clock::Timestamp;
use crate::database::Sql;
use crate::id::{LeaseId, MailId, TenantId};
use crate::secret::Sealed;
use crate::telemetry::continue_trace;
use crate::{Core, Error, Result};

/// Short, so that a crash delays little; renewed for as long as the send takes.
pub(super) const LEASE: Duration = Duration::from_secs(15);
const RENEW_EVERY: Duration = Duration::from_secs(5);
/// The pauses between a refused message's tries. The second outlasts usual greylisting.
pub(super) const RETRY_AFTER: [Duration; 2] = [Duration::from_mins(1), Duration::from_mins(10)];

const SETTLE_AGAIN_AFTER: Duration = Duration::from_millis(250);
const SHORTEST_DEFERRAL: Duration = Duration::from_secs(1);

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Idle,
    Handled,
    TransportDown(String),
}

#[derive(sqlx::FromRow)]
pub(super) struct Claim {
    tenant_id: TenantId,
    id: MailId,
    content_sealed: Sealed,
    refusals: i64,
    created_at: Timestamp,
    expires_at: Option<Timestamp>,
    trace: Option<String>,
    #[sqlx(skip)]
    lease: Option<LeaseId>,
}

struct Settlement {
    state: State,
    refusals: i64,
    due_in: Duration,
    problem: Option<String>,
    provider_id: Option<String>,
}

pub(super) async fn dispatch_one(core: &Core) -> Result<Progress> {
    let Some(claim) = claim(core).await? else { return Ok(Progress::Idle) };
    let unchanged = Settlement {
        state: State::Waiting,
        refusals: claim.refusals,
        due_in: Duration::ZERO,
        problem: None,
        provider_id: None,
    };
    if claim.expires_at.is_some_and(|end| end <= core.now()) {
        settle(core, &claim, &Settlement { state: State::Expired, ..unchanged }).await?;
        return Ok(Progress::Handled);
    }

    let span = tracing::info_span!("send mail", mail = %claim.id, otel.kind = "client");
    let sent = tokio::select! {
        sent = send(core, &claim).instrument(continue_trace(span, claim.trace.as_deref())) => sent,
        never = keep_lease(core, &claim) => match never {},
    };
    let aside = (core.now().since(claim.created_at) / 2).clamp(SHORTEST_DEFERRAL, RETRY_AFTER[1]);
    let mut progress = Progress::Handled;
    let settlement = match sent {
        Ok(provider_id) => {
            core.metrics
                .email_send_latency_ms
                .observe(core.now().since(claim.created_at).as_secs_f64() * 1000.0);
            Settlement { state: State::Sent, provider_id, ..unchanged }
        }
        Err(Failure::Deferred(cause)) => {
            tracing::warn!(mail = %claim.id, cause = without_addresses(&cause), "a mail is put off");
            Settlement { due_in: aside, problem: Some(cause), ..unchanged }
        }
        Err(Failure::Stalled(cause)) => {
            progress = Progress::TransportDown(without_addresses(&cause));
            Settlement { due_in: aside, problem: Some(cause), ..unchanged }
        }
        Err(Failure::Down(cause)) => {
            progress = Progress::TransportDown(without_addresses(&cause));
            Settlement { problem: Some(cause), ..unchanged }
        }
        Err(Failure::Refused { cause, for_good }) => {
            let tried = usize::try_from(claim.refusals).unwrap_or(usize::MAX);
            let pause = RETRY_AFTER.get(tried).copied().filter(|_| !for_good);
            let (will_retry, reply) = (pause.is_some(), without_addresses(&cause));
            core.metrics.email_failed.inc_by(u64::from(!will_retry));
            tracing::warn!(mail = %claim.id, will_retry, reply, "a mail was refused");
            Settlement {
                state: if pause.is_some() { State::Waiting } else { State::Failed },
                refusals: claim.refusals + 1,
                due_in: pause.unwrap_or_default(),
                problem: Some(cause),
                provider_id: None,
            }
        }
    };
    loop {
        match settle(core, &claim, &settlement).await {
            // Giving up would send it a second time.
            Err(Error::Unavailable(_)) if settlement.state == State::Sent => {
                tokio::time::sleep(SETTLE_AGAIN_AFTER).await
            }
            outcome => return outcome.map(|()| progress),
        }
    }
}

/// For the log: servers quote the recipient in their replies.
pub(super) fn without_addresses(reply: &str) -> String {
    masking(&without_secrets(reply), "<address>", |word| word.contains('@'))
}

/// For admins: spam filters quote the link that they dislike.
pub(super) fn without_secrets(reply: &str) -> String {
    masking(&reply.replace(char::is_control, " "), "<link>", |word| word.contains("token="))
}

fn masking(text: &str, mask: &str, is_private: fn(&str) -> bool) -> String {
    let words = text.split_whitespace().map(|word| if is_private(word) { mask } else { word });
    words.collect::<Vec<_>>().join(" ")
}

pub(super) async fn claim(core: &Core) -> Result<Option<Claim>> {
    let mut tx = core.database.begin().await?;
    let due = tx.claiming(
        "SELECT tenant_id, id, content_sealed, refusals, created_at, expires_at, trace
         FROM mail_messages WHERE state = 'waiting' AND due_at <= $1
         ORDER BY priority, due_at LIMIT 1",
    );
    let Some(mut claim) = due.bind(core.now()).optional::<Claim>(&mut tx).await? else {
        return Ok(None);
    };
    claim.lease = Some(core.new_id());
    claim
        .sql("UPDATE mail_messages SET lease_id = $3, due_at = $4 WHERE tenant_id = $1 AND id = $2")
        .bind(core.now() + LEASE)
        .run(&mut tx)
        .await?;
    tx.commit().await?;
    Ok(Some(claim))
}

impl Claim {
    /// Binds the message as `$2` and the lease as `$3`.
    fn sql(&self, text: &'static str) -> Sql {
        Sql::of_tenant(self.tenant_id, text).bind(self.id).bind(self.lease)
    }
}

async fn send(core: &Core, claim: &Claim) -> Result<Option<String>, Failure> {
    let message: Message =
        core.keys.unseal(&content_context(claim.id), &claim.content_sealed).ok_or_else(|| {
            let cause =
                "it cannot be decrypted; after a key rotation, restart every node".to_owned();
            Failure::Refused { cause, for_good: false }
        })?;
    let unsendable = |cause: String| Failure::Refused { cause, for_good: true };
    let site = core
        .site_or_reload(message.site)
        .await
        .ok_or_else(|| Failure::Deferred("its site is not known to this worker yet".to_owned()))?;
    let mime = message.to_mime(core.mailer.sender.for_site(&site)).map_err(unsendable)?;
    core.mailer.transport.send(claim.id, mime).await
}

async fn keep_lease(core: &Core, claim: &Claim) -> std::convert::Infallible {
    loop {
        tokio::time::sleep(RENEW_EVERY).await;
        if let Err(error) = renew(core, claim).await {
            tracing::warn!(%error, mail = %claim.id, "could not renew a mail's lease");
        }
    }
}

async fn renew(core: &Core, claim: &Claim) -> Result<()> {
    let mut tx = core.database.begin().await?;
    claim
        .sql("UPDATE mail_messages SET due_at = $4 WHERE tenant_id = $1 AND id = $2 AND lease_id = $3")
        .bind(core.now() + LEASE)
        .run(&mut tx)
        .await?;
    tx.commit().await
}

async fn settle(core: &Core, claim: &Claim, settlement: &Settlement) -> Result<()> {
    let mut tx = core.database.begin().await?;
    // A failed message keeps its content, so that it can be tried again.
    claim
        .sql(
            "UPDATE mail_messages
             SET state = $4, refusals = $5, due_at = $6, problem = $7, sent_at = $8, provider_id = $9, lease_id = NULL,
                 content_sealed = CASE WHEN $4 IN ('sent', 'expired') THEN NULL ELSE content_sealed END
             WHERE tenant_id = $1 AND id = $2 AND (lease_id = $3 OR $4 = 'sent')",
        )
        .bind(settlement.state)
        .bind(settlement.refusals)
        .bind(core.now() + settlement.due_in)
        .bind(settlement.problem.as_deref().map(without_secrets))
        .bind((settlement.state == State::Sent).then(|| core.now()))
        .bind(&settlement.provider_id)
        .run(&mut tx)
        .await?;
    tx.commit().await
}
