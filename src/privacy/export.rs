//! All that is stored about one account, but its secrets.

use serde_json::{Value, json};

use crate::access::{Permit, can};
use crate::account::Account;
use crate::audit::{self, Action};
use crate::client::Whereabouts;
use crate::clock::Timestamp;
use crate::id::AccountId;
use crate::session::Session;
use crate::{Call, Result, device, plan, sign_in, usage};

pub async fn export_own(call: &Call, session: &Session) -> Result<Value> {
    session.require_fresh_password(call)?;
    let (mut tx, account) = session.begin(call).await?;
    Action::DataExported.by(account.id).write(call, &mut tx).await?;
    tx.commit().await?;
    gather(call, &account).await
}

pub async fn export_as_admin(permit: &Permit<can::ExportUsers>, id: AccountId) -> Result<Value> {
    let (mut tx, account) = permit.begin_on(id).await?;
    permit.did(Action::DataExported, Some(id)).write(&permit.call, &mut tx).await?;
    tx.commit().await?;
    gather(&permit.call, &account).await
}

async fn gather(call: &Call, account: &Account) -> Result<Value> {
    let origin = |from: &Whereabouts| json!({ "ip": from.ip, "userAgent": from.user_agent.as_str(), "place": from.place_name(account.language) });
    let reader = &mut call.reader();
    let devices = device::of_account(call, reader, account.id, None).await?;
    let devices: Vec<Value> = devices
        .iter()
        .map(|device| {
            json!({
                "id": device.id,
                "name": device.name,
                "trusted": device.trusted,
                "bound": device.bound,
                "blocked": device.blocked.is_some(),
                "createdAt": device.created_at.rfc3339(),
                "lastSeenAt": device.last_seen_at.rfc3339(),
                "origin": origin(&device.whereabouts),
            })
        })
        .collect();

    #[derive(sqlx::FromRow)]
    struct SessionRow {
        device_id: String,
        created_at: Timestamp,
        last_seen_at: Timestamp,
        ends_at: Timestamp,
        #[sqlx(flatten)]
        from: Whereabouts,
    }
    let sessions = call.sql(
        "SELECT device_id, created_at, last_seen_at, COALESCE(ended_at, expires_at) AS ends_at, ip, user_agent, place
         FROM sessions WHERE tenant_id = $1 AND account_id = $2 ORDER BY created_at DESC",
    );
    let sessions: Vec<Value> = sessions
        .bind(account.id)
        .all::<SessionRow>(reader)
        .await?
        .iter()
        .map(|session| {
            json!({
                "deviceId": session.device_id,
                "createdAt": session.created_at.rfc3339(),
                "lastSeenAt": session.last_seen_at.rfc3339(),
                "endsAt": session.ends_at.rfc3339(),
                "origin": origin(&session.from),
            })
        })
        .collect();

    let sign_ins: Vec<Value> = sign_in::latest_of(call, account.id, i64::MAX)
        .await?
        .iter()
        .map(|sign_in| {
            json!({
                "at": sign_in.created_at.rfc3339(),
                "outcome": sign_in.ending(call.now()).to_string(),
                "risk": sign_in.findings.risk,
                "origin": origin(&sign_in.from),
            })
        })
        .collect();

    let mails = call.sql(
        "SELECT m.kind, e.email, m.created_at FROM mail_events m JOIN addresses e ON e.tenant_id = m.tenant_id AND e.id = m.address_id
         WHERE m.tenant_id = $1 AND m.account_id = $2 ORDER BY m.created_at DESC",
    );
    let mails: Vec<(String, String, Timestamp)> = mails.bind(account.id).all(reader).await?;
    let mails: Vec<Value> = mails
        .iter()
        .map(|(kind, to, at)| json!({ "kind": kind, "to": to, "at": at.rfc3339() }))
        .collect();

    Ok(json!({
        "exportedAt": call.now().rfc3339(),
        "account": {
            "id": account.id,
            "email": account.email,
            "name": account.name,
            "language": account.language,
            "state": account.state,
            "createdAt": account.created_at.rfc3339(),
            "validUntil": account.valid_until.map(Timestamp::rfc3339),
            "emailCodes": account.email_codes,
            "mfaEnabled": account.has_authenticator,
            "roles": account.grants.roles().collect::<Vec<_>>(),
            "permissions": account.grants.permissions().collect::<Vec<_>>(),
        },
        "plan": plan::standing(call, account),
        "limits": usage::spending(call, account).await?,
        "usage": usage::months(call, account).await?,
        "devices": devices,
        "sessions": sessions,
        "signIns": sign_ins,
        "mails": mails,
        "contact": crate::contact::of_address(call, account.address_id).await?,
        "events": audit::of_account(call, account.id).await?,
    }))
}
