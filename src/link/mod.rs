//! Mailed links. Looking at one spends nothing; only [`spend`] does.

use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::database::{Json, Reader, Tx};
use crate::id::AccountId;
use crate::secret::{Hash, Token};
use crate::{Call, Error, Result};

/// The one kind that [`void_all`] spares: it only keeps an account from being erased.
pub(crate) const OUTLIVES_ACCESS: &str = "cancel_deletion";

/// What a kind of link carries. A token of one kind is unknown to every other.
pub(crate) trait Payload: Serialize + DeserializeOwned {
    const PURPOSE: &str;
    const PAGE: &str;
}

pub(crate) struct Link<P> {
    pub account: AccountId,
    pub payload: P,
}

/// Returns the URL to mail.
pub(crate) async fn issue<P: Payload>(
    call: &Call,
    tx: &mut Tx,
    link: Link<P>,
    valid_for: Duration,
    code_hash: Option<Hash>,
) -> Result<String> {
    let token = Token::new(call.core.random());
    call.sql(
        "INSERT INTO links (tenant_id, token_hash, purpose, account_id, payload, created_at,
                            expires_at, code_hash)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8)",
    )
    .bind(token.hash())
    .bind(P::PURPOSE)
    .bind(link.account)
    .bind(Json(link.payload))
    .bind(call.now())
    .bind(call.now() + valid_for)
    .bind(code_hash)
    .run(tx)
    .await?;
    Ok(call.site.url.link(P::PAGE, &token))
}

pub(crate) async fn peek<P: Payload>(
    call: &Call,
    from: &mut Reader,
    token: &Token,
) -> Result<Link<P>> {
    let (account, Json(payload)) = call
        .sql(
            "SELECT account_id, payload FROM links
             WHERE tenant_id = $1 AND token_hash = $2 AND purpose = $3
               AND spent_at IS NULL AND expires_at > $4",
        )
        .bind(token.hash())
        .bind(P::PURPOSE)
        .bind(call.now())
        .optional(from)
        .await?
        .ok_or(Error::LinkInvalid)?;
    Ok(Link { account, payload })
}

/// What the account's usable links of this kind carry, newest first.
pub(crate) async fn open_ones<P: Payload>(
    call: &Call,
    from: &mut Reader,
    account: AccountId,
) -> Result<Vec<P>> {
    let rows: Vec<(Json<P>,)> = call
        .sql(
            "SELECT payload FROM links
             WHERE tenant_id = $1 AND account_id = $2 AND purpose = $3
               AND spent_at IS NULL AND expires_at > $4
             ORDER BY created_at DESC",
        )
        .bind(account)
        .bind(P::PURPOSE)
        .bind(call.now())
        .all(from)
        .await?;
    Ok(rows.into_iter().map(|(Json(payload),)| payload).collect())
}

/// Spends the link, and with it the account's other links of its kind. The account must be locked.
pub(crate) async fn spend<P: Payload>(call: &Call, tx: &mut Tx, token: &Token) -> Result<Link<P>> {
    let link: Link<P> = peek(call, tx, token).await?;
    spend_all::<P>(call, tx, link.account).await?;
    Ok(link)
}

pub(crate) async fn spend_all<P: Payload>(
    call: &Call,
    tx: &mut Tx,
    account: AccountId,
) -> Result<()> {
    call.sql(
        "UPDATE links SET spent_at = $4, payload = NULL
         WHERE tenant_id = $1 AND account_id = $2 AND purpose = $3 AND spent_at IS NULL",
    )
    .bind(account)
    .bind(P::PURPOSE)
    .bind(call.now())
    .run(tx)
    .await
    .map(drop)
}

/// Spends the link and leaves the others of its kind. The account must be locked.
pub(crate) async fn spend_alone<P: Payload>(call: &Call, tx: &mut Tx, token: &Token) -> Result<()> {
    peek::<P>(call, tx, token).await?;
    let update = call.sql(
        "UPDATE links SET spent_at = $3, payload = NULL WHERE tenant_id = $1 AND token_hash = $2",
    );
    update.bind(token.hash()).bind(call.now()).run(tx).await.map(drop)
}

/// Spends the account's links of every kind.
pub(crate) async fn void_all(call: &Call, tx: &mut Tx, account: AccountId) -> Result<()> {
    let update = call.sql(
        "UPDATE links SET spent_at = $3, payload = NULL
         WHERE tenant_id = $1 AND account_id = $2 AND spent_at IS NULL AND purpose <> $4",
    );
    update.bind(account).bind(call.now()).bind(OUTLIVES_ACCESS).run(tx).await.map(drop)
}
