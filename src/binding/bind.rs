//! Binding at sign-in. The account's lock makes the limit exact.

use crate::account::Account;
use crate::audit::Action;
use crate::database::{Reader, Tx};
use crate::device::{self, Device, KnownDevice};
use crate::id::DeviceId;
use crate::{Call, Result, session};

pub(crate) fn needs_approval(call: &Call, account: &Account, device: Option<&KnownDevice>) -> bool {
    account.must_rebind
        || (call.policy().binding.enabled && !device.is_some_and(|device| device.bound))
}

/// The bound devices that `newcomer` would push out: those that were seen longest ago.
pub(crate) async fn displaced_by(
    call: &Call,
    from: &mut Reader,
    account: &Account,
    newcomer: Option<DeviceId>,
) -> Result<Vec<Device>> {
    let rules = &call.policy().binding;
    if !rules.enabled || account.must_rebind {
        return Ok(Vec::new());
    }
    let devices = device::of_account(call, from, account.id, None).await?.into_iter();
    let others = devices.filter(|device| device.bound && Some(device.id) != newcomer);
    Ok(others.skip(rules.devices.get() - 1).collect())
}

/// Binds `device`, which is about to get a session, and ends the sessions that may not stand
/// beside that one.
pub(crate) async fn make_room(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    device: DeviceId,
) -> Result<()> {
    let rules = &call.policy().binding;
    if rules.enabled {
        for displaced in displaced_by(call, tx, account, Some(device)).await? {
            let unbind =
                call.sql("UPDATE devices SET bound_at = NULL WHERE tenant_id = $1 AND id = $2");
            unbind.bind(displaced.id).run(tx).await?;
            Action::DeviceReplaced.by(account.id).on(displaced.id).write(call, tx).await?;
        }
        let bind = call.sql("UPDATE devices SET bound_at = $3 WHERE tenant_id = $1 AND id = $2 AND bound_at IS NULL");
        if bind.bind(device).bind(call.now()).run(tx).await? > 0 {
            Action::DeviceBound.by(account.id).on(device).write(call, tx).await?;
        }
        // Its own earlier ones may be a copy's.
        session::end_on_device(call, tx, account.id, device).await?;
        session::end_on_unbound_devices(call, tx, account.id).await?;
    }
    if rules.one_session {
        session::end_all(call, tx, account.id, None).await?;
    }
    Ok(())
}

/// The old devices were kept only so that the re-binding could be undone.
pub(crate) async fn complete_rebinding(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    if !account.must_rebind {
        return Ok(());
    }
    for statement in [
        "DELETE FROM devices WHERE tenant_id = $1 AND account_id = $2 AND blocked_at IS NULL",
        "UPDATE accounts SET rebinding = 'done' WHERE tenant_id = $1 AND id = $2",
    ] {
        call.sql(statement).bind(account.id).run(tx).await?;
    }
    Action::Rebound.by(account.id).write(call, tx).await
}
