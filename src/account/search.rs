//! The text that admins' searches look through. The databases fold letter case differently, so
//! that is done here.

use unicode_normalization::UnicodeNormalization;

use super::store::select_account;
use super::{Account, Name};
use crate::address::Email;
use crate::database::Tx;
use crate::{Call, Result};

pub(crate) fn folded(text: &str) -> String {
    text.to_lowercase().nfc().collect()
}

pub(crate) fn search_text(email: &Email, name: Option<&Name>) -> String {
    let readable = Some(email.readable()).filter(|readable| readable != email.as_str());
    let parts = [Some(email.as_str()), readable.as_deref(), name.map(Name::as_str)];
    folded(&parts.into_iter().flatten().collect::<Vec<_>>().join(" "))
}

pub(crate) async fn index_for_search(call: &Call, tx: &mut Tx, account: &Account) -> Result<()> {
    let update = call.sql("UPDATE accounts SET search_text = $3 WHERE tenant_id = $1 AND id = $2");
    update
        .bind(account.id)
        .bind(search_text(&account.email, account.name.as_ref()))
        .run(tx)
        .await
        .map(drop)
}

/// For accounts that an older version has stored.
pub(crate) async fn index_the_rest(call: &Call) -> Result<()> {
    loop {
        let select = call.sql(select_account!(
            "",
            "WHERE a.tenant_id = $1 AND a.id IN
            (SELECT id FROM accounts WHERE tenant_id = $1 AND search_text IS NULL LIMIT 200)"
        ));
        let accounts: Vec<Account> = select.all(&mut call.reader()).await?;
        if accounts.is_empty() {
            return Ok(());
        }
        let mut tx = call.begin().await?;
        for account in accounts {
            let update = call.sql("UPDATE accounts SET search_text = $3 WHERE tenant_id = $1 AND id = $2 AND search_text IS NULL");
            update
                .bind(account.id)
                .bind(search_text(&account.email, account.name.as_ref()))
                .run(&mut tx)
                .await?;
        }
        tx.commit().await?;
    }
}
