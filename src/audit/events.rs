//! The part of the audit log that users see of their own account.

use super::Action;
use crate::client::{UserAgent, Whereabouts};
use crate::clock::Timestamp;
use crate::language::Language;
use crate::session::Session;
use crate::{Call, Result};

pub struct Event {
    pub action: Action,
    pub at: Timestamp,
    /// Empty for what an admin did: where they were is not the holder's to know.
    pub from: Whereabouts,
}

impl Action {
    pub fn all() -> impl Iterator<Item = Self> {
        <Self as strum::IntoEnumIterator>::iter()
    }

    pub fn describe(self, language: Language) -> String {
        language.name_of("event", self)
    }
}

/// The latest, newest first, without the entries that only accompany another.
pub async fn recent_events(call: &Call, session: &Session) -> Result<Vec<Event>> {
    let rows: Vec<(Action, Timestamp, String, UserAgent)> = call
        .sql(
            "SELECT action, at, CASE WHEN actor_id <> account_id THEN '' ELSE COALESCE(ip, '') END,
                    CASE WHEN actor_id <> account_id THEN '' ELSE COALESCE(user_agent, '') END
             FROM audit_log
             WHERE tenant_id = $1 AND account_id = $2
               AND action NOT IN ('sign_in_challenged', 'email_code_resent', 'verification_resent',
                                  'device_added', 'password_rehashed')
             ORDER BY at DESC, id DESC LIMIT 15",
        )
        .bind(session.account.id)
        .all(&mut call.reader())
        .await?;
    let event = |(action, at, ip, user_agent): (Action, Timestamp, String, UserAgent)| {
        let place = ip.parse().ok().and_then(|ip| call.core.geo.locate(ip));
        Event { action, at, from: Whereabouts { ip, user_agent, place } }
    };
    Ok(rows.into_iter().map(event).collect())
}
