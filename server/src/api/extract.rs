//! Reading requests. Whatever is wrong with one ends as a [`Problem`].

use std::str::FromStr;

use axum::extract::{FromRequest, FromRequestParts, Path, Request};
use axum::http::HeaderMap;
use axum::http::header::{ACCEPT_LANGUAGE, AUTHORIZATION, CONTENT_TYPE};
use axum::http::request::Parts;
use axum::response::{IntoResponse, Response};
use pforte_core::error::Fault;
use pforte_core::language::Language;
use pforte_core::session::{Holder, Session};
use pforte_core::{Call, Error, token};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::web::{LIMIT_KIB, Problem, header, read_up_to};

pub struct Json<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequest<S> for Json<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        Ok(Self(Large::<T, LIMIT_KIB>::from_request(request, state).await?.0))
    }
}

/// A JSON body with a limit of its own.
pub struct Large<T, const KIB: u32>(pub T);

impl<T: DeserializeOwned, S: Sync, const KIB: u32> FromRequest<S> for Large<T, KIB> {
    type Rejection = Problem;

    async fn from_request(request: Request, _: &S) -> Result<Self, Problem> {
        let body = read_up_to(request.into_body(), KIB).await?;
        let body = if body.is_empty() { b"{}" } else { &*body };
        // Serde would also fill a struct from a list.
        let object = serde_json::from_slice(body)
            .ok()
            .filter(Value::is_object)
            .ok_or(Error::MalformedJson)?;
        let at_its_field = |error: serde_path_to_error::Error<serde_json::Error>| match error
            .inner()
            .to_string()
            .strip_prefix("missing field `")
        {
            Some(rest) => Fault::Missing.at(rest.trim_end_matches('`')),
            None => Fault::WrongType.at(&error.path().to_string()),
        };
        Ok(Self(serde_path_to_error::deserialize(object).map_err(at_its_field)?))
    }
}

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        match serde_json::to_vec(&self.0) {
            Ok(body) => ([(CONTENT_TYPE, "application/json")], body).into_response(),
            Err(error) => Problem(Error::internal(error)).into_response(),
        }
    }
}

/// The call of a client that holds its session as tokens.
pub struct Caller(pub Call);

impl<S: Sync> FromRequestParts<S> for Caller {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Problem> {
        let call = request.extensions.get::<Call>().cloned();
        let mut call = call.ok_or_else(|| Error::internal("the request has no call"))?;
        call.client.holder = Holder::Tokens;
        Ok(Self(call))
    }
}

/// A caller with a good access token.
pub struct SignedIn(pub Call, pub Session);

impl<S: Sync> FromRequestParts<S> for SignedIn {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Caller(call) = Caller::from_request_parts(request, state).await?;
        let session = session_of(&call, &request.headers).await?;
        Ok(Self(call, session))
    }
}

pub async fn session_of(call: &Call, headers: &HeaderMap) -> Result<Session, Error> {
    token::authenticate(call, bearer(headers).ok_or(Error::Unauthenticated)?).await
}

/// The language of whoever reads the reply.
pub struct Reader(pub Language);

impl<S: Sync> FromRequestParts<S> for Reader {
    type Rejection = Problem;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Caller(call) = Caller::from_request_parts(request, state).await?;
        Ok(Self(
            header(&request.headers, ACCEPT_LANGUAGE)
                .and_then(Language::negotiate)
                .unwrap_or(call.site.language),
        ))
    }
}

pub fn bearer(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = header(headers, AUTHORIZATION)?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then_some(token.trim())
}

/// The `{id}` in a path; `None` if it cannot be one.
pub struct Id<T>(pub Option<T>);

impl<T: FromStr, S: Send + Sync> FromRequestParts<S> for Id<T> {
    type Rejection = std::convert::Infallible;

    async fn from_request_parts(request: &mut Parts, state: &S) -> Result<Self, Self::Rejection> {
        let path = Path::<String>::from_request_parts(request, state).await;
        Ok(Self(path.ok().and_then(|Path(id)| id.parse().ok())))
    }
}
