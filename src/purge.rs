//! Removing what has expired, in the background. Any number of nodes can do it at once.

use std::time::Duration;

use crate::calendar::DAY;
use crate::{Call, Core, Result, privacy};

const EVERY: Duration = Duration::from_hours(1);
/// So that it does not compete with the start.
const FIRST_AFTER: Duration = Duration::from_secs(5);

/// Deletes up to 500 rows at a time, so that no request waits for long. `$2` is the cut-off.
macro_rules! delete {
    ($table:literal, $key:literal, $condition:literal) => {
        // The condition twice, since PostgreSQL checks only the outer one again after a wait.
        concat!(
            "DELETE FROM ",
            $table,
            " AS old WHERE tenant_id = $1 AND ",
            $condition,
            " AND (",
            $key,
            ") IN (SELECT ",
            $key,
            " FROM ",
            $table,
            " old WHERE tenant_id = $1 AND ",
            $condition,
            " LIMIT 500)"
        )
    };
}

impl Core {
    /// Runs until dropped.
    pub async fn keep_purging(&self) {
        tokio::time::sleep(FIRST_AFTER).await;
        loop {
            for site in self.main_sites() {
                let tenant = site.tenant_id;
                if let Err(error) = purge(&Call { site, ..self.console() }).await {
                    tracing::error!(%error, %tenant, "could not purge expired records");
                }
            }
            tokio::time::sleep(EVERY).await;
        }
    }
}

pub(crate) async fn purge(call: &Call) -> Result<()> {
    privacy::erase_those_due(call).await?;
    let (history, month) = (call.policy().lifetimes.audit_log.0, 30 * DAY);
    let kept_for = [
        (Duration::ZERO, delete!("rate_limits", "key_hash", "resets_at < $2")),
        (Duration::ZERO, delete!("sign_in_codes", "sign_in_id, code_hash", "expires_at < $2")),
        (Duration::ZERO, delete!("authenticator_drafts", "account_id, holder_id", "expires_at < $2")),
        (Duration::from_hours(1), delete!("uploads", "id", "updated_at < $2")),
        // Long enough to tell an expired link from a wrong one.
        (7 * DAY, delete!("links", "token_hash", "expires_at < $2")),
        (7 * DAY, delete!("sessions", "id", "expires_at < $2")),
        (month, delete!("invitations", "id", "expires_at < $2")),
        (month, delete!("mail_events", "id", "created_at < $2 AND state <> 'waiting' AND NOT EXISTS
            (SELECT 1 FROM mail_messages m WHERE m.tenant_id = $1 AND m.id = old.id
                AND (m.state = 'waiting' OR m.state = 'failed' AND m.due_at >= $2))")),
        (call.policy().lifetimes.contact_message.0, delete!("contact_messages", "id", "created_at < $2")),
        // One that was confirmed is the proof of it, which can be asked for years later.
        (3 * 365 * DAY, delete!("consents", "id", "cancelled_at < $2 AND requested_at < $2")),
        (month, delete!("consents", "id", "expires_at < $2 AND confirmed_at IS NULL")),
        (Duration::ZERO, delete!("address_relations", "owner_id, kind", "kind LIKE 'contact%' AND created_at < $2
            AND NOT EXISTS (SELECT 1 FROM contact_messages c WHERE c.tenant_id = $1 AND c.id = old.owner_id)
            AND NOT EXISTS (SELECT 1 FROM consents c WHERE c.tenant_id = $1 AND c.id = old.owner_id)")),
        (3 * month, delete!("usage_reports", "key_hash", "created_at < $2")),
        (history, delete!("sign_ins", "id", "created_at < $2 AND expires_at < $2")),
        (history, delete!("audit_log", "id", "at < $2")),
        // No browser keeps the cookie longer.
        (400 * DAY, delete!("devices", "id", "last_session_end < $2 AND trusted_at IS NULL AND bound_at IS NULL AND blocked_at IS NULL")),
        (400 * DAY + call.policy().lifetimes.device_trust.0, delete!("devices", "id", "last_session_end < $2 AND trusted_at < $2 AND bound_at IS NULL AND blocked_at IS NULL")),
        (Duration::ZERO, delete!("address_relations", "owner_id, kind", "kind = 'pending_change' AND NOT EXISTS
            (SELECT 1 FROM links l WHERE l.tenant_id = $1 AND l.account_id = old.owner_id
                AND l.purpose = 'address_change' AND l.spent_at IS NULL AND l.expires_at > $2)")),
    ];
    for (time, statement) in kept_for {
        while call
            .core
            .database
            .leaving_room(delete_some(call, call.sql(statement).bind(call.now() - time)))
            .await?
        {}
    }
    // A lock without end stays.
    let rungs = i64::try_from(call.policy().guessing.password_waits.len()).unwrap_or(i64::MAX);
    let streaks = delete!(
        "streaks",
        "address_hash, counter_hash",
        "last_at < $2 AND (failures <= $3 OR $3 = 0)"
    );
    while delete_some(call, call.sql(streaks).bind(call.now() - 365 * DAY).bind(rungs)).await? {}
    crate::address::forget_unused(call).await
}

/// Returns whether there may be more.
async fn delete_some(call: &Call, statement: crate::database::Sql) -> Result<bool> {
    let mut tx = call.begin().await?;
    let deleted = statement.run(&mut tx).await?;
    tx.commit().await?;
    Ok(deleted >= 500)
}
