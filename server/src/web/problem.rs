//! Turns every refusal and failure into a page for browsers and `application/problem+json` for
//! other clients.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;

use axum::Extension;
use axum::extract::{Request, State};
use axum::http::header::{ALLOW, CONTENT_TYPE, LOCATION, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures::FutureExt;
use pforte_app::visit::Visit;
use pforte_core::id::RequestId;
use pforte_core::language::Language;
use pforte_core::{Call, Error};
use serde::Serialize;
use utoipa::ToSchema;

use super::{Audience, pages, wants_html};

/// What a handler fails with. [`explain`] gives it a body.
#[derive(Clone)]
pub struct Problem(pub Error);

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        (status(&self.0), Extension(self)).into_response()
    }
}

/// An error, as `application/problem+json`.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Problem)]
pub struct Details {
    status: u16,
    /// Stable, for programs to act on.
    code: &'static str,
    /// For people, in the language of `Accept-Language`.
    detail: String,
    /// Also in the `X-Request-Id` header and the log.
    #[schema(value_type = String)]
    request_id: RequestId,
    /// With `VALIDATION_FAILED`: a message for each faulty field.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    fields: BTreeMap<String, String>,
}

pub async fn explain(
    State(audience): State<Audience>,
    Extension(call): Extension<Call>,
    Extension(id): Extension<RequestId>,
    request: Request,
    next: Next,
) -> Response {
    let (parts, body) = request.into_parts();
    let visit = Visit::anonymous(call, &parts);
    let is_browser = audience == Audience::People && wants_html(&parts.headers);
    let handled = AssertUnwindSafe(next.run(Request::from_parts(parts, body))).catch_unwind().await;
    let mut handled =
        handled.unwrap_or_else(|_| Problem(Error::internal("a panic")).into_response());
    let Some(Problem(error)) = handled.extensions_mut().remove() else { return handled };

    log_if_ours(&error);
    let mut response = if is_browser {
        pages::render(visit, pforte_app::pages::problem(error.clone(), id)).await
    } else {
        as_json(&error, id, visit.language())
    };
    for name in [ALLOW, LOCATION] {
        response
            .headers_mut()
            .extend(handled.headers_mut().remove(&name).map(|value| (name, value)));
    }
    if error.status() == 401 && audience == Audience::Programs {
        response.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
    }
    with_status_of(&error, response)
}

pub fn log_if_ours(error: &Error) {
    if error.is_ours() {
        tracing::error!(cause = %error, "a request failed");
    }
}

pub fn with_status_of(error: &Error, mut response: Response) -> Response {
    *response.status_mut() = status(error);
    if let Some(wait) = error.retry_after() {
        let seconds = wait.as_secs() + u64::from(wait.subsec_nanos() > 0);
        response.headers_mut().insert(RETRY_AFTER, HeaderValue::from(seconds));
    }
    response
}

fn status(error: &Error) -> StatusCode {
    StatusCode::from_u16(error.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR)
}

fn as_json(error: &Error, request_id: RequestId, language: Language) -> Response {
    let fields = matches!(error, Error::Invalid(_)).then(|| error.field_messages(language));
    let details = Details {
        status: error.status(),
        code: error.code(),
        detail: error.message(language),
        request_id,
        fields: fields.into_iter().flatten().collect(),
    };
    ([(CONTENT_TYPE, "application/problem+json")], serde_json::json!(details).to_string())
        .into_response()
}
