use pforte_core::access::{Staff, can};
use pforte_core::account::State;
use pforte_core::account::admin::{self, Edit, GrantsEdit, Record};
use pforte_core::address::Email;
use pforte_core::calendar::Moment;
use pforte_core::edit::Edited;
use pforte_core::id::AccountId;
use pforte_core::language::Language;
use pforte_core::plan::{self, Plan, PlanEdit, Standing};
use pforte_core::policy::Span;
use pforte_core::privacy;
use pforte_core::usage::{self, CapEdit, Spending};
use serde::Serialize;
use serde_json::Value;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::{Allowed, Named, Query};
use crate::api::{Json, List, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(list_users))
        .routes(routes!(get_user, edit_user))
        .routes(routes!(set_roles))
        .routes(routes!(export_user))
        .routes(routes!(get_user_plan, set_user_plan))
        .routes(routes!(get_user_limits, set_user_limits))
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct User {
    id: AccountId,
    email: Email,
    name: Option<String>,
    language: Language,
    state: State,
    roles: Vec<String>,
    /// The single ones beside its roles.
    permissions: Vec<String>,
    mfa_enabled: bool,
    plan: Plan,
    valid_until: Option<Moment>,
    session_length: Option<String>,
    must_reset_password: bool,
    must_rebind: bool,
    last_sign_in_at: Option<Moment>,
    /// When it is to be anonymised, at its holder's wish.
    delete_at: Option<Moment>,
    #[serde(flatten)]
    edited: Edited,
}

impl User {
    pub fn new(
        staff: &Staff,
        Record { account, last_sign_in_at, delete_at, edited }: Record,
    ) -> Self {
        Self {
            id: account.id,
            name: account.name.as_ref().map(|name| name.as_str().to_owned()),
            language: account.language,
            state: account.state,
            roles: std::iter::once("user")
                .chain(account.grants.roles())
                .map(str::to_owned)
                .collect(),
            permissions: account.grants.permissions().map(str::to_owned).collect(),
            mfa_enabled: account.has_authenticator,
            plan: plan::standing(staff.call(), &account).plan,
            valid_until: account.valid_until.map(Moment),
            session_length: account.session_seconds.map(|seconds| {
                Span(std::time::Duration::from_secs(seconds.unsigned_abs())).to_string()
            }),
            must_reset_password: account.must_reset_password,
            must_rebind: account.must_rebind,
            last_sign_in_at: last_sign_in_at.map(Moment),
            delete_at: delete_at.map(Moment),
            email: account.email,
            edited,
        }
    }
}

/// Search accounts
#[utoipa::path(get, path = "/v1/admin/users", params(
    ("q" = Option<String>, Query, description = "Part of an address or name, or an id"),
    ("state" = Option<String>, Query), ("role" = Option<String>, Query), ("plan" = Option<String>, Query),
), responses((status = 200, body = List<User>, description = "Newest first")))]
async fn list_users(
    Allowed(permit): Allowed<can::ViewUsers>,
    Query(filters): Query,
) -> Reply<Json<List<User>>> {
    Ok(List::page(admin::list(&permit, &filters).await?.map(|record| User::new(&permit, record))))
}

/// Read an account
#[utoipa::path(get, path = "/v1/admin/users/{id}", responses((status = 200, body = User)))]
async fn get_user(
    Allowed(permit): Allowed<can::ViewUsers>,
    Named(id): Named<AccountId>,
) -> Reply<Json<User>> {
    Ok(Json(User::new(&permit, admin::get(&permit, id).await?)))
}

/// Edit an account
#[utoipa::path(patch, path = "/v1/admin/users/{id}", request_body = Edit, responses((status = 200, body = User)))]
async fn edit_user(
    Allowed(permit): Allowed<can::ViewUsers>,
    Named(id): Named<AccountId>,
    Json(body): Json<Edit>,
) -> Reply<Json<User>> {
    Ok(Json(User::new(&permit, admin::edit(&permit, id, &body).await?)))
}

/// Set its roles
#[utoipa::path(post, path = "/v1/admin/users/{id}/roles", request_body = GrantsEdit, responses((status = 200, body = User)))]
async fn set_roles(
    Allowed(permit): Allowed<can::SetRoles>,
    Named(id): Named<AccountId>,
    Json(body): Json<GrantsEdit>,
) -> Reply<Json<User>> {
    Ok(Json(User::new(&permit, admin::set_grants(&permit, id, &body).await?)))
}

/// Download its data
#[utoipa::path(get, path = "/v1/admin/users/{id}/export", responses((status = 200, body = Object)))]
async fn export_user(
    Allowed(permit): Allowed<can::ExportUsers>,
    Named(id): Named<AccountId>,
) -> Reply<Json<Value>> {
    Ok(Json(privacy::export_as_admin(&permit, id).await?))
}

/// Read its plan
#[utoipa::path(get, path = "/v1/admin/users/{id}/plan", responses((status = 200, body = Standing)))]
async fn get_user_plan(
    Allowed(permit): Allowed<can::ManagePlans>,
    Named(id): Named<AccountId>,
) -> Reply<Json<Standing>> {
    Ok(Json(plan::standing(permit.call(), &admin::get(&permit.permit()?, id).await?.account)))
}

/// Set its plan
#[utoipa::path(post, path = "/v1/admin/users/{id}/plan", request_body = PlanEdit, responses((status = 200, body = Standing)))]
async fn set_user_plan(
    Allowed(permit): Allowed<can::ManagePlans>,
    Named(id): Named<AccountId>,
    Json(body): Json<PlanEdit>,
) -> Reply<Json<Standing>> {
    Ok(Json(plan::edit_as_admin(&permit, id, &body).await?))
}

/// Read its spending
#[utoipa::path(get, path = "/v1/admin/users/{id}/limits", responses((status = 200, body = Spending)))]
async fn get_user_limits(
    Allowed(permit): Allowed<can::ManagePlans>,
    Named(id): Named<AccountId>,
) -> Reply<Json<Spending>> {
    Ok(Json(
        usage::spending(permit.call(), &admin::get(&permit.permit()?, id).await?.account).await?,
    ))
}

/// Set its spending cap
#[utoipa::path(post, path = "/v1/admin/users/{id}/limits", request_body = CapEdit, responses((status = 200, body = Spending)))]
async fn set_user_limits(
    Allowed(permit): Allowed<can::ManagePlans>,
    Named(id): Named<AccountId>,
    Json(body): Json<CapEdit>,
) -> Reply<Json<Spending>> {
    Ok(Json(usage::set_cap_as_admin(&permit, id, &body).await?))
}
