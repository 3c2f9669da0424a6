use crate::clock::Timestamp;
use crate::database::{Reader, Tx};
use crate::id::{AccountId, DeviceId};
use crate::{Call, Result};

#[derive(sqlx::FromRow)]
pub(super) struct Trust {
    trusted_at: Option<Timestamp>,
    last_session_end: Timestamp,
}

impl Trust {
    pub fn holds(&self, call: &Call) -> bool {
        let lasts = call.policy().lifetimes.device_trust.0;
        self.trusted_at.is_some_and(|since| since.max(self.last_session_end) + lasts > call.now())
    }
}

pub(crate) async fn is_trusted(call: &Call, from: &mut Reader, device: DeviceId) -> Result<bool> {
    let select = call
        .sql("SELECT trusted_at, last_session_end FROM devices WHERE tenant_id = $1 AND id = $2");
    Ok(select.bind(device).optional::<Trust>(from).await?.is_some_and(|trust| trust.holds(call)))
}

pub(crate) async fn untrust_all(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
    except: Option<DeviceId>,
) -> Result<()> {
    let update = call.sql(
        "UPDATE devices SET trusted_at = NULL
         WHERE tenant_id = $1 AND account_id = $2 AND id IS DISTINCT FROM $3",
    );
    update.bind(account).bind(except).run(tx).await.map(drop)
}
