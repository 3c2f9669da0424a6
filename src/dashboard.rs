//! A tenant at a glance.

use serde::Serialize;
use utoipa::ToSchema;

use crate::Result;
use crate::access::{Permit, can};
use crate::calendar::{DAY, Moment};
use crate::device::ONLINE_WITHIN;

const DAYS: u32 = 14;

#[derive(Clone, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Dashboard {
    /// Without the anonymised ones.
    pub accounts: i64,
    /// By an admin.
    pub locked: i64,
    /// Pauses after many wrong passwords, in the last 24 hours.
    pub locked_out: i64,
    pub online: i64,
    pub waiting_approvals: i64,
    pub mail_waiting: i64,
    pub mail_failed: i64,
    /// Accounts with a role, and open invitations to one.
    pub staff: i64,
    /// The last 14, oldest first.
    #[sqlx(skip)]
    pub days: Vec<Day>,
    /// Whether mail goes to a real server.
    #[sqlx(skip)]
    pub sends_mail: bool,
    #[sqlx(skip)]
    pub knows_places: bool,
    /// The GeoIP database is over 30 days old.
    #[sqlx(skip)]
    pub places_are_stale: bool,
}

#[derive(Clone, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct Day {
    pub starts_at: Moment,
    pub sign_ins: i64,
    pub failures: i64,
    pub medium_risk: i64,
    pub high_risk: i64,
}

pub async fn dashboard(permit: &Permit<can::ViewUsers>) -> Result<Dashboard> {
    let (call, now) = (&permit.call, permit.call.now());
    let reader = &mut call.reader();
    let totals: Dashboard = call
        .sql(
            "SELECT (SELECT COUNT(*) FROM accounts WHERE tenant_id = $1)
                  - (SELECT COUNT(*) FROM accounts WHERE tenant_id = $1 AND state = 'anonymised') AS accounts,
                (SELECT COUNT(*) FROM accounts WHERE tenant_id = $1 AND state = 'locked') AS locked,
                (SELECT COUNT(*) FROM audit_log WHERE tenant_id = $1 AND action = 'locked_out' AND at > $3) AS locked_out,
                (SELECT COUNT(DISTINCT account_id || '') FROM sessions
                 WHERE tenant_id = $1 AND ended_at IS NULL AND last_seen_at > $4 AND expires_at + 0 > $2) AS online,
                (SELECT COUNT(*) FROM sign_ins WHERE tenant_id = $1 AND state = 'approval' AND expires_at > $2) AS waiting_approvals,
                (SELECT COUNT(*) FROM mail_events WHERE tenant_id || '' = $1 AND state = 'waiting')
                  + (SELECT COUNT(*) FROM mail_messages WHERE tenant_id || '' = $1 AND state = 'waiting') AS mail_waiting,
                (SELECT COUNT(*) FROM mail_messages WHERE tenant_id = $1 AND state = 'failed') AS mail_failed,
                (SELECT COUNT(DISTINCT account_id) FROM account_grants WHERE tenant_id = $1)
                  + (SELECT COUNT(*) FROM invitations WHERE tenant_id = $1 AND state = 'open' AND role IS NOT NULL) AS staff",
        )
        .bind(now)
        .bind(now - DAY)
        .bind(now - ONLINE_WITHIN)
        .one(reader)
        .await?;
    let mut days = Vec::new();
    for ago in (0..DAYS).rev() {
        // A count for each day reads one stretch of an index, where grouping would sort it all.
        let day = call.sql(
            "SELECT $2 AS starts_at,
                (SELECT COUNT(*) FROM audit_log WHERE tenant_id = $1 AND action = 'sign_in_succeeded' AND at >= $2 AND at < $3) AS sign_ins,
                (SELECT COUNT(*) FROM audit_log WHERE tenant_id = $1 AND action = 'sign_in_failed' AND at >= $2 AND at < $3) AS failures,
                COUNT(*) FILTER (WHERE risk_level = 'medium') AS medium_risk,
                COUNT(*) FILTER (WHERE risk_level = 'high') AS high_risk
             FROM sign_ins WHERE tenant_id = $1 AND risk_level <> 'low' AND created_at >= $2 AND created_at < $3",
        );
        let start = now.start_of_day() - DAY * ago;
        days.push(day.bind(start).bind(start + DAY).one(reader).await?);
    }
    Ok(Dashboard {
        days,
        sends_mail: call.core.local_mailbox().is_none(),
        knows_places: call.core.geo_built_at().is_some(),
        places_are_stale: call.core.geo_is_stale(),
        ..totals
    })
}
