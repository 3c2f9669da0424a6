//! Turns events into messages. Rendering is quick, so an event is claimed, rendered and closed in
//! one transaction, and cannot yield two messages.

use std::time::Duration;

use tracing::Instrument;

use super::message::{Message, content_context};
use super::render::{Content, Pieces, Values};
use super::site_values::logo_path;
use super::{State, event};
use crate::account::Account;
use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::{Sql, Tx};
use crate::id::{AddressId, MailId, SiteId, TenantId};
use crate::language::Language;
use crate::secret::Sealed;
use crate::telemetry::{continue_trace, current_trace};
use crate::tenant::Site;
use crate::{Call, Core, Result};

/// How soon an event that could not be rendered is tried again.
const RETRY_AFTER: Duration = Duration::from_secs(10);

#[derive(sqlx::FromRow)]
struct Event {
    tenant_id: TenantId,
    id: MailId,
    site_id: SiteId,
    address_id: AddressId,
    kind: String,
    language: Language,
    values_sealed: Sealed,
    priority: i64,
    problem: Option<String>,
    created_at: Timestamp,
    expires_at: Option<Timestamp>,
    trace: Option<String>,
}

/// Returns false if no event was due.
pub(super) async fn prepare_one(core: &Core) -> Result<bool> {
    let mut tx = core.database.begin().await?;
    let due = tx.claiming(
        "SELECT tenant_id, id, site_id, address_id, kind, language, values_sealed, priority,
                problem, created_at, expires_at, trace
         FROM mail_events WHERE state = 'waiting' AND due_at <= $1
         ORDER BY priority, due_at LIMIT 1",
    );
    let Some(event) = due.bind(core.now()).optional::<Event>(&mut tx).await? else {
        return Ok(false);
    };

    if event.expires_at.is_some_and(|end| end <= core.now()) {
        close(&mut tx, &event, State::Expired).await?;
    } else {
        let span = tracing::info_span!("prepare mail", mail = %event.id, kind = event.kind);
        let prepare = async {
            match render(core, &mut tx, &event).await? {
                Ok(message) => queue(core, &mut tx, &event, &message).await,
                Err(problem) => postpone(core, &mut tx, &event, &problem).await,
            }
        };
        prepare.instrument(continue_trace(span, event.trace.as_deref())).await?;
    }
    tx.commit().await?;
    Ok(true)
}

/// The inner error is a fault of this event alone, which must not hold up the others.
async fn render(core: &Core, tx: &mut Tx, event: &Event) -> Result<Result<Message, String>> {
    let Some(site) = core.site_or_reload(event.site_id).await else {
        return Ok(Err("its site is not known to this worker yet".to_owned()));
    };
    let context = event::values_context(event.id);
    let Some(mut values) = core.keys.unseal::<Values>(&context, &event.values_sealed) else {
        return Ok(Err("its values cannot be decrypted".to_owned()));
    };
    let logo = logo_path(tx, &site).await?;
    values.add_site(core, &site, logo.as_deref(), event.language);

    let (to,): (Email,) = Sql::of_tenant(
        event.tenant_id,
        "SELECT email FROM addresses WHERE tenant_id = $1 AND id = $2",
    )
    .bind(event.address_id)
    .one(tx)
    .await?;
    let pieces = Pieces::load(tx, &site, &event.kind, event.language).await?;
    let reply_to = values.get("reply_to").and_then(|email| Email::parse(email).ok());
    Ok(pieces.render(&event.kind, &values).map_err(|fault| fault.to_string()).map(|content| {
        Message { reply_to, ..Message::new(core, event.id, &site, event.created_at, to, content) }
    }))
}

/// Queues a mail that is rendered already, under the sender of `site`.
pub(super) async fn queue_rendered(
    call: &Call,
    tx: &mut Tx,
    to: &Account,
    site: &Site,
    (kind, language): (&str, Language),
    content: Content,
) -> Result<()> {
    let event: Event = call
        .sql(
            "INSERT INTO mail_events (tenant_id, id, site_id, address_id, account_id, kind, language, values_sealed, priority, state, created_at, due_at)
             VALUES ($1, $2, $3, $4, $5, $6, $7, '', 10, 'waiting', $8, $8) RETURNING *",
        )
        .bind(call.core.new_id::<MailId>()).bind(call.site.id).bind(to.address_id).bind(to.id).bind(kind).bind(language).bind(call.now())
        .one(tx).await?;
    tx.count_on_commit(&call.core.metrics.email_enqueued);
    let message = Message::new(&call.core, event.id, site, call.now(), to.email.clone(), content);
    queue(&call.core, tx, &event, &message).await
}

async fn queue(core: &Core, tx: &mut Tx, event: &Event, message: &Message) -> Result<()> {
    Sql::of_tenant(
        event.tenant_id,
        "INSERT INTO mail_messages (tenant_id, id, content_sealed, priority, state, created_at,
                                    due_at, expires_at, trace)
         VALUES ($1, $2, $3, $4, $5, $6, $6, $7, $8)",
    )
    .bind(event.id)
    .bind(core.keys.seal(&content_context(event.id), message)?)
    .bind(event.priority)
    .bind(State::Waiting)
    .bind(event.created_at)
    .bind(event.expires_at)
    .bind(current_trace())
    .run(tx)
    .await?;
    tx.wake_workers_on_commit();
    close(tx, event, State::Prepared).await
}

async fn close(tx: &mut Tx, event: &Event, state: State) -> Result<()> {
    Sql::of_tenant(
        event.tenant_id,
        "UPDATE mail_events SET state = $3, values_sealed = NULL, problem = NULL
         WHERE tenant_id = $1 AND id = $2",
    )
    .bind(event.id)
    .bind(state)
    .run(tx)
    .await?;
    Ok(())
}

async fn postpone(core: &Core, tx: &mut Tx, event: &Event, problem: &str) -> Result<()> {
    if event.problem.as_deref() != Some(problem) {
        tracing::error!(mail = %event.id, kind = event.kind, problem, "a mail cannot be rendered");
    }
    Sql::of_tenant(
        event.tenant_id,
        "UPDATE mail_events SET problem = $3, due_at = $4 WHERE tenant_id = $1 AND id = $2",
    )
    .bind(event.id)
    .bind(problem)
    .bind(core.now() + RETRY_AFTER)
    .run(tx)
    .await?;
    Ok(())
}
