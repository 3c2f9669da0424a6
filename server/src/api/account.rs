use axum::http::HeaderMap;
use pforte_app::visit::Presented;
use pforte_core::account::{self, Preferences};
use pforte_core::session::{self, Session};
use pforte_core::{Error, token};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn, bearer};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(me)).routes(routes!(change_preferences))
}

/// The account that is signed in.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Me {
    /// Never changes, so key your own data by this.
    id: String,
    /// In lower case, with the domain in Punycode.
    email: String,
    #[schema(required)]
    name: Option<String>,
    language: &'static str,
    /// Whether it has an authenticator.
    mfa_enabled: bool,
    roles: Vec<String>,
    permissions: Vec<String>,
    tenant_id: String,
    plan: String,
    /// What the plan grants, by name.
    #[schema(value_type = Object)]
    entitlements: Map<String, Value>,
}

impl Me {
    fn of(call: &pforte_core::Call, session: &Session) -> Json<Self> {
        let account = &session.account;
        Json(Self {
            id: account.id.to_string(),
            email: account.email.as_str().to_owned(),
            name: account.name.as_ref().map(|name| name.as_str().to_owned()),
            language: account.language.code(),
            mfa_enabled: account.has_authenticator,
            roles: session.roles().map(str::to_owned).collect(),
            permissions: session.permissions().map(str::to_owned).collect(),
            tenant_id: call.tenant().to_string(),
            plan: account.plan.clone(),
            entitlements: Map::new(),
        })
    }
}

/// Who is signed in
///
/// Takes an access token, or else the pages' cookie. It sees an ended session at once.
#[utoipa::path(get, path = "/v1/auth/me", tag = "Account", security(("bearer" = []), ("cookie" = [])), responses(
    (status = 200, body = Me, description = "The account"),
))]
async fn me(Caller(call): Caller, headers: HeaderMap) -> Reply<Json<Me>> {
    let session = match bearer(&headers) {
        Some(jwt) => token::authenticate(&call, jwt).await?,
        None => {
            let cookie =
                Presented::read(&headers, &call.site).session.ok_or(Error::Unauthenticated)?;
            session::by_cookie(&call, cookie).await?.ok_or(Error::Unauthenticated)?
        }
    };
    Ok(Me::of(&call, &session))
}

#[derive(Deserialize, ToSchema)]
struct PreferencesRequest {
    /// An empty one removes the name.
    name: Option<String>,
    /// `en` or `de`.
    language: Option<String>,
}

/// Change name or language
///
/// What is left out stays as it is.
#[utoipa::path(patch, path = "/v1/auth/me/preferences", tag = "Account", security(("bearer" = [])), request_body = PreferencesRequest, responses(
    (status = 200, body = Me, description = "The account as it is now"),
))]
async fn change_preferences(
    SignedIn(call, mut session): SignedIn,
    Json(body): Json<PreferencesRequest>,
) -> Reply<Json<Me>> {
    let typed = Preferences { name: body.name.as_deref(), language: body.language.as_deref() };
    session.account = account::change_preferences(&call, &session, typed).await?;
    Ok(Me::of(&call, &session))
}
