use axum::http::{HeaderMap, StatusCode};
use pforte_core::token::Signer;
use pforte_core::{authenticator, sign_in};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::extract::{Caller, SignedIn, session_of};
use super::step::{Step, as_otp, attempt};
use super::{Json, Reply};

pub fn routes() -> OpenApiRouter {
    OpenApiRouter::new()
        .routes(routes!(enable_init))
        .routes(routes!(enable_complete))
        .routes(routes!(disable))
        .routes(routes!(renew_backup_codes))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct EnableInitRequest {
    /// At the `totp_setup` step, in place of the access token.
    flow_token: Option<String>,
}

/// What an authenticator app needs.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct Enrolment {
    /// In base32.
    secret: String,
    otpauth_url: String,
    qr_svg: String,
}

/// Begin setting up an authenticator
///
/// Asked again, it gives the same secret.
#[utoipa::path(post, path = "/v1/auth/2fa/enable-init", tag = "Authenticator", security(("bearer" = []), ()), request_body = EnableInitRequest, responses(
    (status = 200, body = Enrolment, description = "Show this to the user"),
    (status = 400, description = "`MFA_ALREADY_ENABLED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`"),
    (status = 403, description = "`REAUTH_REQUIRED`, `MFA_SETUP_REQUIRED` (sign in again)"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn enable_init(
    Caller(call): Caller,
    headers: HeaderMap,
    Json(body): Json<EnableInitRequest>,
) -> Reply<Json<Enrolment>> {
    let enrolment = match body.flow_token {
        Some(token) => sign_in::begin_setup(&call, &attempt(&token)?).await?,
        None => authenticator::begin_setup(&call, &session_of(&call, &headers).await?).await?,
    };
    Ok(Json(Enrolment {
        secret: enrolment.key,
        otpauth_url: enrolment.otpauth_url,
        qr_svg: enrolment.qr_svg,
    }))
}

#[derive(Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct EnableCompleteRequest {
    /// With `flowToken`. The default is what was chosen at an earlier step, else true.
    trust_device: Option<bool>,
    otp: String,
    /// At the `totp_setup` step, in place of the access token.
    flow_token: Option<String>,
}

/// Shown once. After a `flowToken`, the fields of a `Step` stand beside them.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
struct BackupCodes {
    backup_codes: Vec<String>,
    #[serde(flatten)]
    #[schema(ignore)]
    step: Option<Step>,
}

/// Finish setting it up
#[utoipa::path(post, path = "/v1/auth/2fa/enable-complete", tag = "Authenticator", security(("bearer" = []), ()), request_body = EnableCompleteRequest, responses(
    (status = 200, body = BackupCodes, description = "It is on"),
    (status = 400, description = "`MFA_CODE_INVALID`, `MFA_ALREADY_ENABLED`"),
    (status = 401, description = "`MFA_TOKEN_INVALID`"),
    (status = 403, description = "`REAUTH_REQUIRED`, `MFA_SETUP_REQUIRED` (sign in again)"),
))]
async fn enable_complete(
    Caller(call): Caller,
    headers: HeaderMap,
    Json(body): Json<EnableCompleteRequest>,
) -> Reply<Json<BackupCodes>> {
    let Some(token) = body.flow_token else {
        let session = session_of(&call, &headers).await?;
        let codes =
            authenticator::finish_setup(&call, &session, &body.otp).await.map_err(as_otp)?;
        return Ok(Json(BackupCodes { backup_codes: codes.0, step: None }));
    };
    let signer = Signer::ready(&call).await?;
    let (codes, outcome) =
        sign_in::finish_setup(&call, &attempt(&token)?, &body.otp, body.trust_device)
            .await
            .map_err(as_otp)?;
    Ok(Json(BackupCodes { backup_codes: codes.0, step: Some(Step::of(&signer, outcome)?) }))
}

#[derive(Deserialize, ToSchema)]
struct DisableRequest {
    password: String,
    otp: String,
}

/// Turn it off
#[utoipa::path(post, path = "/v1/auth/2fa/disable", tag = "Authenticator", security(("bearer" = [])), request_body = DisableRequest, responses(
    (status = 204, description = "It is off. Admin roles do not count until another is set up."),
    (status = 400, description = "`MFA_CODE_INVALID`, `MFA_NOT_ENABLED`"),
    (status = 401, description = "`INVALID_CREDENTIALS`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn disable(
    SignedIn(call, session): SignedIn,
    Json(body): Json<DisableRequest>,
) -> Reply<StatusCode> {
    authenticator::turn_off(&call, &session, &body.password, &body.otp).await.map_err(as_otp)?;
    Ok(StatusCode::NO_CONTENT)
}

#[derive(Deserialize, ToSchema)]
struct OtpRequest {
    otp: String,
}

/// Replace the backup codes
#[utoipa::path(post, path = "/v1/auth/2fa/backup-codes", tag = "Authenticator", security(("bearer" = [])), request_body = OtpRequest, responses(
    (status = 200, body = BackupCodes, description = "The old ones no longer work"),
    (status = 400, description = "`MFA_CODE_INVALID`, `MFA_NOT_ENABLED`"),
    (status = 429, description = "`RATE_LIMITED`"),
))]
async fn renew_backup_codes(
    SignedIn(call, session): SignedIn,
    Json(body): Json<OtpRequest>,
) -> Reply<Json<BackupCodes>> {
    let codes =
        authenticator::renew_backup_codes(&call, &session, &body.otp).await.map_err(as_otp)?;
    Ok(Json(BackupCodes { backup_codes: codes.0, step: None }))
}
