use axum::http::StatusCode;
use pforte_core::secret::Token;
use pforte_core::session::{self, Secret, Session};
use pforte_core::sign_in::{self, CodeAnswer, Credentials, Outcome};
use pforte_core::{Call, Error, token};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(login))
        .routes(routes!(verify_code))
        .routes(routes!(resend_code))
        .routes(routes!(continue_login))
        .routes(routes!(refresh))
        .routes(routes!(logout))
}

/// Where a sign-in stands. Look at `step`.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
enum Step {
    Done(Done),
    Waiting(Waiting),
}

/// The sign-in is done.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Done {
    #[schema(inline)]
    step: DoneName,
    /// An ES256 JWT.
    access_token: String,
    /// Works once. Keep the newest.
    refresh_token: String,
    /// When the access token expires.
    #[schema(format = DateTime)]
    expires_at: String,
    session_id: String,
    /// Keep the newest, and send it with the next sign-in. A refresh has none: the one that you have stays good.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    device_token: Option<String>,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum DoneName {
    Done,
}

/// The sign-in waits for a step.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Waiting {
    #[schema(inline)]
    step: StepName,
    /// Names this sign-in in the next request.
    flow_token: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum StepName {
    EmailCode,
    Totp,
    Approval,
    TotpSetup,
}

impl Step {
    async fn after(call: &Call, outcome: Outcome) -> Result<Json<Self>, Error> {
        let grant = match outcome {
            Outcome::Waiting { step, token } => return Ok(Self::waiting(step, &token)),
            Outcome::SignedIn(grant) => grant,
        };
        let Secret::RefreshToken(refresh_token) = &grant.secret else {
            return Err(Error::internal("an API client was given a cookie"));
        };
        let device_token = Some(grant.device_token.expose().to_owned());
        Ok(Json(Self::Done(Done {
            device_token,
            ..Done::new(call, &grant.session, refresh_token).await?
        })))
    }

    fn waiting(step: sign_in::Step, token: &Token) -> Json<Self> {
        let step = match step {
            sign_in::Step::EmailCode => StepName::EmailCode,
            sign_in::Step::Totp => StepName::Totp,
            sign_in::Step::Approval => StepName::Approval,
            sign_in::Step::TotpSetup => StepName::TotpSetup,
        };
        Json(Self::Waiting(Waiting { step, flow_token: token.expose().to_owned() }))
    }
}

impl Done {
    async fn new(call: &Call, session: &Session, refresh_token: &Token) -> Result<Self, Error> {
        let access = token::issue(call, session).await?;
        Ok(Self {
            step: DoneName::Done,
            access_token: access.jwt,
            refresh_token: refresh_token.expose().to_owned(),
            expires_at: access.expires_at.rfc3339(),
            session_id: session.id.to_string(),
            device_token: None,
        })
    }
}

fn attempt(flow_token: &str) -> Result<Token, Error> {
    Token::parse(flow_token).ok_or(Error::AttemptOver)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct LoginRequest {
    #[schema(format = Email)]
    email: String,
    #[schema(format = Password)]
    password: String,
    /// A session of 30 days instead of 7.
    remember_me: Option<bool>,
    /// From this device's last sign-in. A trusted device needs no mailed code.
    device_token: Option<String>,
}

/// Begin a sign-in
#[utoipa::path(post, path = "/v1/auth/login", tag = "Sign-in", request_body = LoginRequest, responses(
    (status = 200, body = Step, description = "The password is right"),
    (status = 401, description = "`INVALID_CREDENTIALS`"),
    (status = 403, description = "`EMAIL_UNVERIFIED`, `ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `DEVICE_BLOCKED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn login(Caller(mut call): Caller, Json(body): Json<LoginRequest>) -> Reply<Json<Step>> {
    call.client.device_token = body.device_token.as_deref().and_then(Token::parse);
    let stay_signed_in = body.remember_me.unwrap_or_default();
    let typed = Credentials { email: &body.email, password: &body.password, stay_signed_in };
    Ok(Step::after(&call, sign_in::with_password(&call, typed).await?).await?)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct CodeRequest {
    flow_token: String,
    /// The 6 digits.
    otp: String,
    /// Shown in the user's list of devices.
    device_name: Option<String>,
    #[schema(default = true)]
    trust_device: Option<bool>,
}

/// Give the code
#[utoipa::path(post, path = "/v1/auth/2fa/verify", tag = "Sign-in", request_body = CodeRequest, responses(
    (status = 200, body = Step, description = "The code is right"),
    (status = 400, description = "`MFA_CODE_INVALID`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 403, description = "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `DEVICE_BLOCKED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn verify_code(Caller(call): Caller, Json(body): Json<CodeRequest>) -> Reply<Json<Step>> {
    let typed = CodeAnswer {
        code: &body.otp,
        trust_device: body.trust_device.unwrap_or(true),
        device_name: body.device_name.as_deref().unwrap_or_default(),
    };
    let outcome = sign_in::with_email_code(&call, &attempt(&body.flow_token)?, typed).await;
    Ok(Step::after(&call, outcome.map_err(|error| error.renaming("code", "otp"))?).await?)
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct FlowRequest {
    flow_token: String,
}

/// Mail another code
///
/// Codes already on their way stay good.
#[utoipa::path(post, path = "/v1/auth/2fa/resend", tag = "Sign-in", request_body = FlowRequest, responses(
    (status = 204, description = "It is on its way"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn resend_code(Caller(call): Caller, Json(body): Json<FlowRequest>) -> Reply<StatusCode> {
    sign_in::resend_email_code(&call, &attempt(&body.flow_token)?).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Ask where a sign-in stands
#[utoipa::path(post, path = "/v1/auth/login/continue", tag = "Sign-in", request_body = FlowRequest, responses(
    (status = 200, body = Step, description = "The step that it is at"),
    (status = 401, description = "`MFA_TOKEN_INVALID`: begin again"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
))]
async fn continue_login(Caller(call): Caller, Json(body): Json<FlowRequest>) -> Reply<Json<Step>> {
    let token = attempt(&body.flow_token)?;
    let waiting = sign_in::waiting(&call, &token).await?.ok_or(Error::AttemptOver)?;
    Ok(Step::waiting(waiting.step, &token))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct RefreshRequest {
    refresh_token: String,
}

/// Get new tokens
///
/// The refresh token is replaced. Used again within 10 seconds, it yields the same successor;
/// used again later, it ends all of the account's sessions.
#[utoipa::path(post, path = "/v1/auth/refresh", tag = "Sign-in", request_body = RefreshRequest, responses(
    (status = 200, body = Done, description = "New tokens for the same session"),
    (status = 401, description = "`SESSION_REVOKED`, or `UNAUTHENTICATED` if the token is unknown or comes from another network or kind of client"),
    (status = 403, description = "`ACCOUNT_DEACTIVATED`, `LICENCE_EXPIRED`, `PASSWORD_RESET_REQUIRED`"),
    (status = 423, description = "`ACCOUNT_LOCKED_PERMANENT`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn refresh(Caller(call): Caller, Json(body): Json<RefreshRequest>) -> Reply<Json<Done>> {
    let (session, successor) = token::refresh(&call, &body.refresh_token).await?;
    Ok(Json(Done::new(&call, &session, &successor).await?))
}

/// Sign out
#[utoipa::path(post, path = "/v1/auth/logout", tag = "Sign-in", security(("bearer" = [])), responses(
    (status = 204, description = "The session has ended"),
))]
async fn logout(SignedIn(call, session): SignedIn) -> Reply<StatusCode> {
    session::sign_out(&call, &session).await?;
    Ok(StatusCode::NO_CONTENT)
}
