use axum::http::HeaderMap;
use pforte_app::visit::Presented;
use pforte_core::account::{self, Preferences};
use pforte_core::session::{self, Session};
use pforte_core::{Error, audit, plan, token};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::devices::Origin;
use super::extract::{Caller, SignedIn, bearer};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(me))
        .routes(routes!(change_preferences))
        .routes(routes!(list_events))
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
    email_codes: bool,
    roles: Vec<String>,
    permissions: Vec<String>,
    tenant_id: String,
    plan: String,
    /// What the plan grants, by name.
    entitlements: std::collections::BTreeMap<String, plan::Grant>,
}

impl Me {
    fn of(call: &pforte_core::Call, session: &Session) -> Json<Self> {
        let account = &session.account;
        let standing = plan::standing(call, account);
        Json(Self {
            id: account.id.to_string(),
            email: account.email.as_str().to_owned(),
            name: account.name.as_ref().map(|name| name.as_str().to_owned()),
            language: account.language.code(),
            mfa_enabled: account.has_authenticator,
            email_codes: account.email_codes,
            roles: session.roles().map(str::to_owned).collect(),
            permissions: session.permissions().map(str::to_owned).collect(),
            tenant_id: call.tenant().to_string(),
            plan: standing.plan.to_string(),
            entitlements: standing.entitlements,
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
#[serde(rename_all = "camelCase")]
struct PreferencesRequest {
    /// Whether a new device must give a mailed code.
    email_codes: Option<bool>,
    /// An empty one removes the name.
    name: Option<String>,
    /// `en` or `de`.
    language: Option<String>,
}

/// Change name, language or mailed codes
///
/// What is left out stays as it is.
#[utoipa::path(patch, path = "/v1/auth/me/preferences", tag = "Account", security(("bearer" = [])), request_body = PreferencesRequest, responses(
    (status = 200, body = Me, description = "The account as it is now"),
    (status = 403, description = "`REAUTH_REQUIRED` for `emailCodes`"),
))]
async fn change_preferences(
    SignedIn(call, mut session): SignedIn,
    Json(body): Json<PreferencesRequest>,
) -> Reply<Json<Me>> {
    let typed = Preferences {
        name: body.name.as_deref(),
        language: body.language.as_deref(),
        email_codes: body.email_codes,
    };
    session.account = account::change_preferences(&call, &session, typed).await?;
    Ok(Me::of(&call, &session))
}

#[derive(Serialize, ToSchema)]
struct Event {
    /// Such as `sign_in_failed` or `password_changed`.
    action: String,
    /// In the account's language.
    description: String,
    origin: Origin,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct EventList {
    items: Vec<Event>,
    /// Null on the last page.
    #[schema(required)]
    next_cursor: Option<String>,
}

/// List recent security events
#[utoipa::path(get, path = "/v1/auth/events", tag = "Account", security(("bearer" = [])), responses(
    (status = 200, body = EventList, description = "The latest 15, newest first"),
))]
async fn list_events(SignedIn(call, session): SignedIn) -> Reply<Json<EventList>> {
    let language = session.account.language;
    let items = audit::recent_events(&call, &session).await?.into_iter().map(|event| Event {
        action: event.action.to_string(),
        description: event.action.describe(language),
        origin: Origin::new(&event.from, event.at, language),
    });
    Ok(Json(EventList { items: items.collect(), next_cursor: None }))
}
