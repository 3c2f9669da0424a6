//! An authenticator on its way out of one installation and into another.

use serde::{Deserialize, Serialize};

use super::backup_codes::Key;
use super::secret::Secret;
use crate::database::{Reader, Tx};
use crate::error::Fault;
use crate::id::AccountId;
use crate::secret::{Hash, Sealed};
use crate::{Call, Result};

const SECRET_BYTES: std::ops::RangeInclusive<usize> = 10..=128;
const MOST_BACKUP_CODES: usize = 20;

#[derive(Serialize, Deserialize)]
pub(crate) struct BackupCodeHashes {
    key: Key,
    hashes: Vec<Hash>,
}

pub(crate) struct Portable {
    secret: Secret,
    pub backup_codes: Option<BackupCodeHashes>,
}

impl Portable {
    /// Takes base32 in any letter case, with spaces, dashes or padding.
    pub fn parse(base32: &str, backup_codes: Option<&str>) -> Result<Self, Fault> {
        let plain = base32.replace([' ', '-', '='], "").to_uppercase();
        let secret = totp_rs::Secret::try_from_base32(&plain)
            .map_err(|_| Fault::SecretMalformed)?
            .as_bytes()
            .to_vec();
        let is_plausible = |codes: &BackupCodeHashes| {
            codes.hashes.len() <= MOST_BACKUP_CODES
                && codes.hashes.iter().all(|hash| hex::decode(hash.to_string()).is_ok())
        };
        let backup_codes = backup_codes.map(|json| {
            serde_json::from_str(json).ok().filter(is_plausible).ok_or(Fault::SecretMalformed)
        });
        if !SECRET_BYTES.contains(&secret.len()) {
            return Err(Fault::SecretMalformed);
        }
        Ok(Self { secret: Secret(secret), backup_codes: backup_codes.transpose()? })
    }

    pub fn base32(&self) -> String {
        totp_rs::Secret::from(self.secret.0.clone()).to_base32()
    }

    /// Codes under another installation's key cannot be checked here.
    pub fn loses_backup_codes(&self, call: &Call) -> bool {
        self.backup_codes.as_ref().is_some_and(|codes| !codes.key.works_here(call))
    }

    pub async fn read(call: &Call, from: &mut Reader, account: AccountId) -> Result<Self> {
        let select = call.sql(
            "SELECT secret_sealed FROM authenticators WHERE tenant_id = $1 AND account_id = $2",
        );
        let (sealed,): (Sealed,) = select.bind(account).one(from).await?;
        let hashes = call.sql("SELECT code_hash FROM backup_codes WHERE tenant_id = $1 AND account_id = $2 ORDER BY code_hash");
        let hashes: Vec<Hash> =
            hashes.bind(account).all(from).await?.into_iter().map(|(hash,)| hash).collect();
        let key = Key::of(call, from, account).await?;
        let backup_codes = (!hashes.is_empty()).then_some(BackupCodeHashes { key, hashes });
        Ok(Self { secret: Secret::unseal(call, account, &sealed)?, backup_codes })
    }

    pub async fn store(&self, call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
        call.sql("INSERT INTO authenticators (tenant_id, account_id, secret_sealed, last_time_step, created_at) VALUES ($1, $2, $3, 0, $4)")
            .bind(account).bind(self.secret.seal(call, account)?).bind(call.now()).run(tx).await?;
        match &self.backup_codes {
            Some(codes) if codes.key.works_here(call) => {
                codes.key.store(call, tx, account, &codes.hashes).await
            }
            _ => Ok(()),
        }
    }
}
