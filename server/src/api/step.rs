//! The reply that every step of signing in gives.

use pforte_core::Error;
use pforte_core::secret::Token;
use pforte_core::session::{Secret, Session};
use pforte_core::sign_in::{self, Outcome};
use pforte_core::token::Signer;
use serde::Serialize;
use utoipa::ToSchema;

/// Where a sign-in stands. Look at `step`.
#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub(super) enum Step {
    Done(Done),
    Waiting(Waiting),
}

/// The sign-in is done.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub(super) struct Done {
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
pub(super) struct Waiting {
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
    pub fn of(signer: &Signer, outcome: Outcome) -> Result<Self, Error> {
        let grant = match outcome {
            Outcome::Waiting { step, token } => return Ok(Self::waiting(step, &token)),
            Outcome::SignedIn(grant) => grant,
        };
        let Secret::RefreshToken(refresh_token) = &grant.secret else {
            return Err(Error::internal("an API client was given a cookie"));
        };
        let device_token = Some(grant.device_token.expose().to_owned());
        Ok(Self::Done(Done { device_token, ..Done::new(signer, &grant.session, refresh_token)? }))
    }

    fn waiting(step: sign_in::Step, token: &Token) -> Self {
        let step = match step {
            sign_in::Step::EmailCode => StepName::EmailCode,
            sign_in::Step::Totp => StepName::Totp,
            sign_in::Step::Approval => StepName::Approval,
            sign_in::Step::TotpSetup => StepName::TotpSetup,
        };
        Self::Waiting(Waiting { step, flow_token: token.expose().to_owned() })
    }
}

impl Done {
    pub fn new(signer: &Signer, session: &Session, refresh_token: &Token) -> Result<Self, Error> {
        let access = signer.issue(session)?;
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

pub(super) fn attempt(flow_token: &str) -> Result<Token, Error> {
    Token::parse(flow_token).ok_or(Error::AttemptOver)
}

/// The pages call this field `code`.
pub(super) fn as_otp(error: Error) -> Error {
    error.renaming("code", "otp")
}
