//! What users do with their devices.

use super::{BlockedBy, Device, of_account};
use crate::account::Name;
use crate::audit::Action;
use crate::database::Tx;
use crate::id::DeviceId;
use crate::session::Session;
use crate::{Call, Error, Result};

/// As typed. `None` leaves a value as it is.
#[derive(Default)]
pub struct Change<'a> {
    /// An empty one goes back to the description.
    pub name: Option<&'a str>,
    pub trusted: Option<bool>,
}

pub async fn change(
    call: &Call,
    session: &Session,
    id: DeviceId,
    typed: Change<'_>,
) -> Result<Device> {
    let name = typed.name.map(Name::parse).transpose().map_err(|fault| fault.at("name"))?;
    let (mut tx, account) = session.begin(call).await?;
    let mut device = own_device(call, &mut tx, session, id).await?;
    if let Some(name) = name.filter(|name| *name != device.name) {
        let update = call.sql("UPDATE devices SET name = $3 WHERE tenant_id = $1 AND id = $2");
        update.bind(id).bind(&name).run(&mut tx).await?;
        Action::DeviceRenamed.by(account.id).on(id).write(call, &mut tx).await?;
        device.name = name;
    }
    if let Some(trusted) = typed.trusted.filter(|&trusted| trusted != device.trusted) {
        if trusted {
            session.require_fresh_password(call)?;
            if device.blocked.is_some() {
                return Err(Error::DeviceBlocked);
            }
            // Trust would spare the mailbox proof that an admin's first set-up rests on.
            if account.must_have_authenticator() && !account.has_authenticator {
                return Err(Error::SetupRequired);
            }
        }
        let update =
            call.sql("UPDATE devices SET trusted_at = $3 WHERE tenant_id = $1 AND id = $2");
        update.bind(id).bind(trusted.then(|| call.now())).run(&mut tx).await?;
        let action = if trusted { Action::DeviceTrusted } else { Action::DeviceUntrusted };
        action.by(account.id).on(id).write(call, &mut tx).await?;
        device.trusted = trusted;
    }
    tx.commit().await?;
    Ok(device)
}

/// Forgets the device. Its sessions, its trust and the holder's own block go with it.
pub async fn remove(call: &Call, session: &Session, id: DeviceId) -> Result<()> {
    let (mut tx, account) = session.begin(call).await?;
    let device = own_device(call, &mut tx, session, id).await?;
    if device.blocked == Some(BlockedBy::Admin) {
        return Err(Error::Forbidden);
    }
    call.sql("DELETE FROM devices WHERE tenant_id = $1 AND id = $2").bind(id).run(&mut tx).await?;
    let entry = Action::DeviceRemoved.by(account.id).on(id);
    entry.detail("user_agent", device.whereabouts.user_agent.as_str()).write(call, &mut tx).await?;
    tx.commit().await
}

async fn own_device(call: &Call, tx: &mut Tx, session: &Session, id: DeviceId) -> Result<Device> {
    let devices = of_account(call, tx, session.account.id, Some(session.device_id)).await?;
    devices.into_iter().find(|device| device.id == id).ok_or(Error::NotFound)
}
