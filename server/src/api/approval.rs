use axum::http::StatusCode;
use pforte_core::Error;
use pforte_core::error::Fault;
use pforte_core::language::Language;
use pforte_core::secret::Token;
use pforte_core::sign_in::{self, Findings};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::devices::Origin;
use super::extract::{Caller, SignedIn};
use super::{Json, List, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new().routes(routes!(decide)).routes(routes!(list_sign_ins))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct DecisionRequest {
    /// From the mailed link.
    token: String,
    /// `approve` or `block`.
    decision: String,
    #[schema(default = true)]
    trust_device: Option<bool>,
}

/// Approve or block a waiting sign-in
///
/// Blocking also blocks the device, ends all sessions and trust, and demands a password reset.
#[utoipa::path(post, path = "/v1/auth/approve", tag = "Sign-in", request_body = DecisionRequest, responses(
    (status = 204, description = "It is decided"),
    (status = 400, description = "`LINK_INVALID`"),
))]
async fn decide(Caller(call): Caller, Json(body): Json<DecisionRequest>) -> Reply<StatusCode> {
    let decision = body.decision.parse().map_err(|_| Fault::NotAChoice.at("decision"))?;
    sign_in::decide(
        &call,
        &Token::parse(&body.token).ok_or(Error::LinkInvalid)?,
        decision,
        body.trust_device.unwrap_or(true),
    )
    .await?;
    Ok(StatusCode::NO_CONTENT)
}

/// What stood out about a sign-in.
#[derive(Serialize, ToSchema)]
pub(super) struct Risk {
    score: u32,
    /// `low`, `medium` or `high`.
    level: String,
    /// Such as `new_device` or `impossible_travel`.
    factors: Vec<String>,
    /// The mailbox proof that was asked for: `email_code` or `approval`.
    #[schema(required)]
    challenge: Option<String>,
    /// In plain words, in the reader's language.
    reasons: Vec<String>,
}

impl Risk {
    pub fn new(findings: &Findings, language: Language) -> Self {
        let risk = findings.risk.clone().unwrap_or_default();
        Self {
            score: risk.score,
            level: risk.level.to_string(),
            factors: risk.factors.iter().map(ToString::to_string).collect(),
            challenge: findings.challenge.map(|challenge| challenge.step.to_string()),
            reasons: findings.reasons(language),
        }
    }
}

/// A sign-in that got past the password.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct SignIn {
    id: String,
    account_id: String,
    /// `signed_in`, `awaits_approval`, `under_way`, `blocked` or `unfinished`.
    outcome: String,
    origin: Origin,
    risk: Risk,
}

impl SignIn {
    pub fn new(call: &pforte_core::Call, sign_in: &sign_in::SignIn, language: Language) -> Self {
        Self {
            id: sign_in.id.to_string(),
            account_id: sign_in.account_id.to_string(),
            outcome: sign_in.ending(call.now()).to_string(),
            origin: Origin::new(&sign_in.from, sign_in.created_at, language),
            risk: Risk::new(&sign_in.findings, language),
        }
    }
}

/// List recent sign-ins
#[utoipa::path(get, path = "/v1/auth/sign-ins", tag = "Sessions and devices", security(("bearer" = [])), responses(
    (status = 200, body = List<SignIn>, description = "The latest 10, newest first"),
))]
async fn list_sign_ins(SignedIn(call, session): SignedIn) -> Reply<Json<List<SignIn>>> {
    let sign_ins = sign_in::recent(&call, &session).await?;
    Ok(List::whole(
        sign_ins.iter().map(|sign_in| SignIn::new(&call, sign_in, session.account.language)),
    ))
}
