//! The keys with which a site's backend reports usage and sets plans.

use serde::Serialize;
use utoipa::ToSchema;

use crate::access::{Permit, can};
use crate::account::Name;
use crate::audit::Action;
use crate::calendar::Moment;
use crate::id::{AccountId, ApiKeyId, SiteId};
use crate::secret::Token;
use crate::{Call, Error, Result};

#[derive(Clone, Serialize, ToSchema, sqlx::FromRow)]
#[serde(rename_all = "camelCase")]
pub struct ApiKey {
    pub id: ApiKeyId,
    pub site_id: SiteId,
    pub name: String,
    /// Its last four characters.
    pub ending: String,
    pub created_at: Moment,
    pub created_by: Option<AccountId>,
}

/// A caller who has shown one of the tenant's API keys.
pub struct Backend {
    /// At the key's site.
    pub(crate) call: Call,
    pub(crate) key: ApiKeyId,
}

impl Backend {
    pub async fn authenticate(call: &Call, presented: &str) -> Result<Self> {
        let token = Token::parse(presented).ok_or(Error::Unauthenticated)?;
        let select =
            call.sql("SELECT id, site_id FROM api_keys WHERE tenant_id = $1 AND token_hash = $2");
        let (key, site) = select
            .bind(token.hash())
            .optional(&mut call.reader())
            .await?
            .ok_or(Error::Unauthenticated)?;
        Ok(Self {
            call: Call {
                site: call.core.site(site).ok_or(Error::Unauthenticated)?,
                ..call.clone()
            },
            key,
        })
    }
}

pub async fn api_keys(permit: &Permit<can::ManageApiKeys>) -> Result<Vec<ApiKey>> {
    let select = permit.call.sql("SELECT id, site_id, name, ending, created_at, created_by FROM api_keys WHERE tenant_id = $1 ORDER BY id");
    select.all(&mut permit.call.reader()).await
}

/// The token cannot be shown again.
pub async fn create_api_key(
    permit: &Permit<can::ManageApiKeys>,
    site: SiteId,
    name: &str,
) -> Result<(ApiKey, Token)> {
    let call = &permit.call;
    let name = Name::required(name).map_err(|fault| fault.at("name"))?;
    let token = Token::new(call.core.random());
    let mut tx = permit.begin().await?;
    let key: ApiKey = call
        .sql(
            "INSERT INTO api_keys (tenant_id, id, site_id, name, token_hash, ending, created_at, created_by)
             SELECT $1, $3, id, $4, $5, $6, $7, $8 FROM sites WHERE tenant_id = $1 AND id = $2
             RETURNING id, site_id, name, ending, created_at, created_by",
        )
        .bind(site).bind(call.core.new_id::<ApiKeyId>()).bind(name).bind(token.hash())
        .bind(&token.expose()[token.expose().len() - 4..]).bind(call.now()).bind(permit.id())
        .optional(&mut tx).await?.ok_or(Error::NotFound)?;
    permit.did(Action::ApiKeyCreated, None).on(key.id).write(call, &mut tx).await?;
    tx.commit().await?;
    Ok((key, token))
}

pub async fn revoke_api_key(permit: &Permit<can::ManageApiKeys>, id: ApiKeyId) -> Result<()> {
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    if call
        .sql("DELETE FROM api_keys WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .run(&mut tx)
        .await?
        == 0
    {
        return Err(Error::NotFound);
    }
    permit.did(Action::ApiKeyRevoked, None).on(id).write(call, &mut tx).await?;
    tx.commit().await
}
