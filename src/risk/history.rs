use super::Risk;
use super::score::{Past, Present, score};
use crate::database::Reader;
use crate::device::KnownDevice;
use crate::id::AccountId;
use crate::{Call, Result};

/// Bounds the work of one sign-in. It is most of a year for a daily user.
pub(super) const SIGN_INS_REMEMBERED: u16 = 500;

/// The risk of the sign-in that `call` begins.
pub(crate) async fn assess(
    call: &Call,
    from: &mut Reader,
    account: AccountId,
    device: Option<&KnownDevice>,
) -> Result<Risk> {
    let history: Vec<Past> = call
        .sql(
            "SELECT created_at, place, user_agent, through_vpn FROM sign_ins
             WHERE tenant_id = $1 AND account_id = $2 AND state = 'done'
             ORDER BY created_at DESC, id DESC LIMIT $3",
        )
        .bind(account)
        .bind(i64::from(SIGN_INS_REMEMBERED))
        .all(from)
        .await?;
    let present = Present {
        at: call.now(),
        place: call.whereabouts().place,
        user_agent: call.client.user_agent.clone(),
        anonymity: call.anonymity(),
        is_known_device: device.is_some(),
        is_trusted_device: device.is_some_and(|device| device.trusted),
    };
    Ok(score(&present, &history, &call.policy().risk))
}
