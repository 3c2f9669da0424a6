use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use pforte_core::Error;
use pforte_core::plan::{self, PlanEdit, Standing};
use pforte_core::tenant;
use pforte_core::usage::{self, CapEdit, Spending, Usage};
use serde::Deserialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn, bearer};
use super::{Json, Reply};
use crate::web::Problem;

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(get_plan, choose_plan))
        .routes(routes!(start_trial))
        .routes(routes!(get_limits, set_limits))
        .routes(routes!(report_usage))
        .routes(routes!(set_subscription))
}

/// Read the plan
#[utoipa::path(get, path = "/v1/account/plan", tag = "Plans", security(("bearer" = [])), responses((status = 200, body = Standing)))]
async fn get_plan(SignedIn(call, session): SignedIn) -> Json<Standing> {
    Json(plan::standing(&call, &session.account))
}

#[derive(Deserialize, ToSchema)]
struct PlanChoice {
    /// `FREE` or `PRO`.
    plan: String,
}

/// Switch plans
///
/// Only where `maySwitch` says so.
#[utoipa::path(post, path = "/v1/account/plan", tag = "Plans", security(("bearer" = [])), request_body = PlanChoice, responses((status = 200, body = Standing)))]
async fn choose_plan(
    SignedIn(call, session): SignedIn,
    Json(body): Json<PlanChoice>,
) -> Reply<Json<Standing>> {
    Ok(Json(plan::choose(&call, &session, &body.plan).await?))
}

/// Start the trial
///
/// Only where `mayStartTrial` says so.
#[utoipa::path(post, path = "/v1/account/trial", tag = "Plans", security(("bearer" = [])), responses((status = 200, body = Standing)))]
async fn start_trial(SignedIn(call, session): SignedIn) -> Reply<Json<Standing>> {
    Ok(Json(plan::start_trial(&call, &session).await?))
}

/// Read this month's spending
#[utoipa::path(get, path = "/v1/account/limits", tag = "Plans", security(("bearer" = [])), responses((status = 200, body = Spending)))]
async fn get_limits(SignedIn(call, session): SignedIn) -> Reply<Json<Spending>> {
    Ok(Json(usage::spending(&call, &session.account).await?))
}

/// Set the spending cap
#[utoipa::path(post, path = "/v1/account/limits", tag = "Plans", security(("bearer" = [])), request_body = CapEdit, responses(
    (status = 200, body = Spending), (status = 409, description = "`VERSION_CONFLICT`"),
))]
async fn set_limits(
    SignedIn(call, session): SignedIn,
    Json(body): Json<CapEdit>,
) -> Reply<Json<Spending>> {
    Ok(Json(usage::set_own_cap(&call, &session, &body).await?))
}

struct Backend(tenant::Backend);

impl<S: Sync> FromRequestParts<S> for Backend {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Caller(call) = Caller::from_request_parts(request, state).await?;
        Ok(Self(
            tenant::Backend::authenticate(&call, bearer(&request.headers).unwrap_or_default())
                .await?,
        ))
    }
}

/// Report usage
#[utoipa::path(post, path = "/v1/usage", tag = "Plans", security(("apiKey" = [])), request_body = Usage, responses(
    (status = 200, body = Spending, description = "It is counted, now or earlier"),
    (status = 400, description = "`SYSTEM_USER_ANONYMIZED`"),
    (status = 402, description = "`SPEND_LIMIT_REACHED`: it is not counted"),
    (status = 404, description = "`NOT_FOUND`"),
))]
async fn report_usage(Backend(backend): Backend, Json(body): Json<Usage>) -> Reply<Json<Spending>> {
    Ok(Json(usage::report(&backend, &body).await?))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Subscription {
    account_id: String,
    #[serde(flatten)]
    edit: PlanEdit,
}

/// Set an account's plan, as after a payment
#[utoipa::path(post, path = "/v1/subscription", tag = "Plans", security(("apiKey" = [])), request_body = Subscription, responses(
    (status = 200, body = Standing),
    (status = 400, description = "`SYSTEM_USER_ANONYMIZED`"),
    (status = 404, description = "`NOT_FOUND`"),
    (status = 409, description = "`VERSION_CONFLICT`"),
))]
async fn set_subscription(
    Backend(backend): Backend,
    Json(body): Json<Subscription>,
) -> Reply<Json<Standing>> {
    Ok(Json(
        plan::edit_by_backend(
            &backend,
            body.account_id.parse().map_err(|_| Error::NotFound)?,
            &body.edit,
        )
        .await?,
    ))
}
