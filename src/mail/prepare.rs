//! Turns events into messages. Rendering is quick, so an event is claimed, rendered and closed in
//! one transaction, and cannot yield two messages.

use std::time::Duration;

use super::message::{Message, content_context};
use super::render::{Pieces, Values};
use super::{State, event};
use crate::address::Email;
use crate::clock::Timestamp;
use crate::database::{Sql, Tx};
use crate::id::{AddressId, MailId, SiteId, TenantId};
use crate::language::Language;
use crate::secret::Sealed;
use crate::tenant::Site;
use crate::{Core, Result};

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
}

/// Returns false if no event was due.
pub(super) async fn prepare_one(core: &Core) -> Result<bool> {
    let mut tx = core.database.begin().await?;
    let due = tx.claiming(
        "SELECT tenant_id, id, site_id, address_id, kind, language, values_sealed, priority,
                problem, created_at, expires_at
         FROM mail_events WHERE state = 'waiting' AND due_at <= $1
         ORDER BY priority, due_at LIMIT 1",
    );
    let Some(event) = due.bind(core.now()).optional::<Event>(&mut tx).await? else {
        return Ok(false);
    };

    if event.expires_at.is_some_and(|end| end <= core.now()) {
        close(&mut tx, &event, State::Expired).await?;
    } else {
        match render(core, &mut tx, &event).await? {
            Ok(message) => queue(core, &mut tx, &event, &message).await?,
            Err(problem) => postpone(core, &mut tx, &event, &problem).await?,
        }
    }
    tx.commit().await?;
    Ok(true)
}

/// The inner error is a fault of this event alone, which must not hold up the others.
async fn render(core: &Core, tx: &mut Tx, event: &Event) -> Result<Result<Message, String>> {
    let Some(site) = core.site(event.site_id) else {
        return Ok(Err("its site is not known to this worker yet".to_owned()));
    };
    let context = event::values_context(event.id);
    let Some(mut values) = core.keys.unseal::<Values>(&context, &event.values_sealed) else {
        return Ok(Err("its values cannot be decrypted".to_owned()));
    };
    add_site_values(core, &site, event.language, &mut values);

    let (to,): (Email,) = Sql::of_tenant(
        event.tenant_id,
        "SELECT email FROM addresses WHERE tenant_id = $1 AND id = $2",
    )
    .bind(event.address_id)
    .one(tx)
    .await?;
    let pieces = Pieces::load(tx, &site, &event.kind, event.language).await?;
    let sender = core.mailer.sender.for_site(&site);
    Ok(pieces.render(&event.kind, &values).map_err(|fault| fault.to_string()).map(|content| {
        Message {
            message_id: format!("<{}@{}>", event.id, sender.address.domain()),
            site: site.id,
            date: event.created_at,
            to,
            content,
        }
    }))
}

fn add_site_values(core: &Core, site: &Site, language: Language, values: &mut Values) {
    let sender = core.mailer.sender.for_site(site);
    values.set("language", language.code());
    values.set("site_name", &site.name);
    values.set("site_url", site.url.to_string());
    values.set("login_url", format!("{}/login", site.url));
    values.set("account_url", format!("{}/account", site.url));
    values.set("security_url", format!("{}/account/security", site.url));
    values.set("limits_url", format!("{}/account/limits", site.url));
    values.set("devices_url", format!("{}/account/devices", site.url));
    // A code that an older version queued has none.
    values.set_if_missing("reasons", "");
    values.set("forgot_url", format!("{}/forgot-password", site.url));
    values.set("accent", site.accent.to_string());
    values.set("accent_text", site.accent.text_colour());
    values.set("sender_email", sender.address.to_string());
    values.set("sender_name", sender.name.unwrap_or_default());
}

async fn queue(core: &Core, tx: &mut Tx, event: &Event, message: &Message) -> Result<()> {
    Sql::of_tenant(
        event.tenant_id,
        "INSERT INTO mail_messages (tenant_id, id, content_sealed, priority, state, created_at,
                                    due_at, expires_at)
         VALUES ($1, $2, $3, $4, $5, $6, $6, $7)",
    )
    .bind(event.id)
    .bind(core.keys.seal(&content_context(event.id), message)?)
    .bind(event.priority)
    .bind(State::Waiting)
    .bind(event.created_at)
    .bind(event.expires_at)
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
