use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;

use crate::account::Account;
use crate::database::{Reader, Tx};
use crate::error::Fault;
use crate::id::AccountId;
use crate::secret::{Hash, Sealed};
use crate::session::Session;
use crate::{Call, Error, Result};

/// Without those that are mistaken for one another on paper: 0, O, 1 and I.
const ALPHABET: &[u8] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
const LENGTH: usize = 8;
const COUNT: usize = 10;

/// A new set as `XXXX-XXXX`. It cannot be shown again.
pub struct BackupCodes(pub Vec<String>);

pub(crate) struct BackupCode(String);

impl BackupCode {
    pub fn parse(typed: &str) -> Result<Self, Fault> {
        let code = typed.nfkc().filter(|c| c.is_alphanumeric()).collect::<String>().to_uppercase();
        (code.len() == LENGTH).then_some(Self(code)).ok_or(Fault::BackupCodeMalformed)
    }
}

/// What the hashes of one set are keyed with. It is stored encrypted.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Key {
    /// The set's own, so that it can be exported with it.
    Own(String),
    /// The installation's, for a set that an older version made.
    Installation { fingerprint: Hash, account: AccountId },
}

impl Key {
    pub async fn of(call: &Call, from: &mut Reader, account: AccountId) -> Result<Self> {
        let select = call.sql(
            "SELECT backup_key_sealed FROM authenticators WHERE tenant_id = $1 AND account_id = $2",
        );
        match select.bind(account).optional::<(Option<Sealed>,)>(from).await? {
            Some((Some(sealed),)) => {
                call.core.keys.unseal(&context(account), &sealed).ok_or_else(|| {
                    Error::Unavailable(
                        "the key of some backup codes cannot be decrypted".to_owned(),
                    )
                })
            }
            _ => Ok(Self::Installation { fingerprint: fingerprint(call), account }),
        }
    }

    pub fn works_here(&self, call: &Call) -> bool {
        match self {
            Self::Own(_) => true,
            Self::Installation { fingerprint: theirs, .. } => *theirs == fingerprint(call),
        }
    }

    /// Makes these the account's set.
    pub async fn store(
        &self,
        call: &Call,
        tx: &mut Tx,
        account: AccountId,
        hashes: &[Hash],
    ) -> Result<()> {
        call.sql("DELETE FROM backup_codes WHERE tenant_id = $1 AND account_id = $2")
            .bind(account)
            .run(tx)
            .await?;
        call.sql("UPDATE authenticators SET backup_key_sealed = $3 WHERE tenant_id = $1 AND account_id = $2")
            .bind(account).bind(call.core.keys.seal(&context(account), self)?).run(tx).await?;
        for hash in hashes {
            call.sql("INSERT INTO backup_codes (tenant_id, account_id, code_hash) VALUES ($1, $2, $3) ON CONFLICT DO NOTHING")
                .bind(account).bind(hash).run(tx).await?;
        }
        Ok(())
    }

    fn hash(&self, call: &Call, BackupCode(code): &BackupCode) -> Hash {
        match self {
            Self::Own(key) => Hash::keyed(key.as_bytes(), &["backup code", code]),
            Self::Installation { account, .. } => {
                call.core.keys.hash(&["backup code", &account.to_string(), code])
            }
        }
    }
}

fn fingerprint(call: &Call) -> Hash {
    call.core.keys.hash(&["installation"])
}

fn context(account: AccountId) -> String {
    format!("backup codes {account}")
}

pub(super) async fn replace(call: &Call, tx: &mut Tx, account: &Account) -> Result<BackupCodes> {
    let key = Key::Own(hex::encode(call.core.random().bytes::<32>()));
    let codes = [(); COUNT].map(|()| BackupCode(call.core.random().text(ALPHABET, LENGTH)));
    key.store(call, tx, account.id, &codes.each_ref().map(|code| key.hash(call, code))).await?;
    let shown = codes
        .iter()
        .map(|code| code.0.split_at(LENGTH / 2))
        .map(|(first, second)| format!("{first}-{second}"));
    Ok(BackupCodes(shown.collect()))
}

pub(crate) async fn spend_backup_code(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    code: &BackupCode,
) -> Result<bool> {
    let hash = Key::of(call, tx, account.id).await?.hash(call, code);
    let delete = call.sql(
        "DELETE FROM backup_codes WHERE tenant_id = $1 AND account_id = $2 AND code_hash = $3",
    );
    Ok(delete.bind(account.id).bind(hash).run(tx).await? > 0)
}

pub async fn backup_codes_left(call: &Call, session: &Session) -> Result<i64> {
    let count =
        call.sql("SELECT COUNT(*) FROM backup_codes WHERE tenant_id = $1 AND account_id = $2");
    Ok(count.bind(session.account.id).one::<(i64,)>(&mut call.reader()).await?.0)
}
