//! Access tokens: ES256 JWTs that name a session.

use jsonwebtoken::dangerous::insecure_decode_claims;
use jsonwebtoken::{Algorithm, DecodingKey, EncodingKey, Header, Validation};
use serde::{Deserialize, Serialize};

use super::{PublicKey, SigningKey};
use crate::clock::Timestamp;
use crate::id::{AccountId, SessionId, TenantId};
use crate::session::{self, Session};
use crate::{Call, Error, Result};

pub struct AccessToken {
    pub jwt: String,
    pub expires_at: Timestamp,
}

#[derive(Serialize, Deserialize)]
struct Claims {
    iss: String,
    aud: TenantId,
    tid: TenantId,
    sub: AccountId,
    sid: SessionId,
    iat: i64,
    exp: i64,
    #[serde(skip_serializing)]
    nbf: Option<i64>,
    #[serde(default)]
    roles: Vec<String>,
    #[serde(default)]
    plan: String,
}

/// Get one before spending a code or a refresh token, so that nothing can fail after that.
pub struct Signer<'a> {
    call: &'a Call,
    key: SigningKey,
}

impl<'a> Signer<'a> {
    pub async fn ready(call: &'a Call) -> Result<Self> {
        Ok(Self { call, key: call.core.signing_key().await? })
    }

    pub fn issue(&self, session: &Session) -> Result<AccessToken> {
        let Self { call, key } = self;
        let now = call.now();
        let expires_at = session.expires_at.min(now + call.policy().lifetimes.access_token.0);
        let claims = Claims {
            iss: call.site.url.to_string(),
            aud: call.tenant(),
            tid: call.tenant(),
            sub: session.account.id,
            sid: session.id,
            iat: now.seconds(),
            exp: expires_at.seconds(),
            nbf: None,
            roles: session.roles().map(str::to_owned).collect(),
            plan: crate::plan::standing(call, &session.account).plan.to_string(),
        };
        let header = Header { kid: Some(key.public.kid.clone()), ..Header::new(Algorithm::ES256) };
        let jwt = jsonwebtoken::encode(&header, &claims, &EncodingKey::from_ec_der(&key.pkcs8));
        Ok(AccessToken { jwt: jwt.map_err(Error::internal)?, expires_at })
    }
}

/// The token's session as it is now. Roles and plan are read from the account, not the token.
pub async fn authenticate(call: &Call, jwt: &str) -> Result<Session> {
    let claims = verify(call, jwt).await.ok_or(Error::Unauthenticated)?;
    let session = session::by_id(call, claims.sid).await?;
    (session.account.id == claims.sub).then_some(session).ok_or(Error::Unauthenticated)
}

async fn verify(call: &Call, jwt: &str) -> Option<Claims> {
    let kid = jsonwebtoken::decode_header(jwt).ok()?.kid?;
    let key = call.core.verifying_key(&kid).await?;
    if !call.core.verified_tokens.is_signed(&key, jwt, || is_signed(&key, jwt)) {
        return None;
    }
    let claims: Claims = insecure_decode_claims(jwt).ok()?;

    let (now, leeway) = (call.now(), call.policy().lifetimes.clock_leeway.0);
    let from = Timestamp::from_seconds(claims.nbf.unwrap_or_default().max(claims.iat)) - leeway;
    let until = Timestamp::from_seconds(claims.exp) + leeway;
    let is_ours =
        claims.iss == call.site.url.to_string() && [claims.aud, claims.tid] == [call.tenant(); 2];
    (is_ours && (from..until).contains(&now)).then_some(claims)
}

/// The library checks algorithm and signature. It would check times against the system's clock and
/// pass a token that lacks a claim, so [`verify`] checks the claims.
fn is_signed(key: &PublicKey, jwt: &str) -> bool {
    let mut signature_only = Validation::new(Algorithm::ES256);
    (signature_only.validate_exp, signature_only.validate_aud) = (false, false);
    DecodingKey::from_ec_components(&key.x, &key.y)
        .and_then(|key| jsonwebtoken::decode::<Claims>(jwt, &key, &signature_only))
        .is_ok()
}
