use unicode_normalization::UnicodeNormalization;

use crate::account::Account;
use crate::database::Tx;
use crate::error::Fault;
use crate::secret::Hash;
use crate::session::Session;
use crate::{Call, Result};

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

    fn hash(&self, call: &Call, account: &Account) -> Hash {
        call.core.keys.hash(&["backup code", &account.id.to_string(), &self.0])
    }
}

pub(super) async fn replace(call: &Call, tx: &mut Tx, account: &Account) -> Result<BackupCodes> {
    call.sql("DELETE FROM backup_codes WHERE tenant_id = $1 AND account_id = $2")
        .bind(account.id)
        .run(tx)
        .await?;
    let mut shown = Vec::new();
    for _ in 0..COUNT {
        let code = BackupCode(call.core.random().text(ALPHABET, LENGTH));
        call.sql("INSERT INTO backup_codes (tenant_id, account_id, code_hash) VALUES ($1, $2, $3)")
            .bind(account.id)
            .bind(code.hash(call, account))
            .run(tx)
            .await?;
        let (first, second) = code.0.split_at(LENGTH / 2);
        shown.push(format!("{first}-{second}"));
    }
    Ok(BackupCodes(shown))
}

pub(crate) async fn spend_backup_code(
    call: &Call,
    tx: &mut Tx,
    account: &Account,
    code: &BackupCode,
) -> Result<bool> {
    let delete = call.sql(
        "DELETE FROM backup_codes WHERE tenant_id = $1 AND account_id = $2 AND code_hash = $3",
    );
    Ok(delete.bind(account.id).bind(code.hash(call, account)).run(tx).await? > 0)
}

pub async fn backup_codes_left(call: &Call, session: &Session) -> Result<i64> {
    let count =
        call.sql("SELECT COUNT(*) FROM backup_codes WHERE tenant_id = $1 AND account_id = $2");
    Ok(count.bind(session.account.id).one::<(i64,)>(&mut call.reader()).await?.0)
}
