//! Turns every refusal and failure into a page for browsers and `application/problem+json` for
//! other clients.

use std::collections::BTreeMap;
use std::panic::AssertUnwindSafe;

use axum::Extension;
use axum::extract::Request;
use axum::http::header::{ALLOW, CONTENT_TYPE, RETRY_AFTER};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures::FutureExt;
use pforte_app::visit::Visit;
use pforte_core::id::RequestId;
use pforte_core::language::Language;
use pforte_core::{Call, Error};
use serde::Serialize;

use super::{pages, wants_html};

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

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Details {
    status: u16,
    code: &'static str,
    detail: String,
    request_id: RequestId,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    fields: BTreeMap<String, String>,
}

pub async fn explain(
    Extension(call): Extension<Call>,
    Extension(id): Extension<RequestId>,
    request: Request,
    next: Next,
) -> Response {
    let (parts, body) = request.into_parts();
    let visit = Visit::anonymous(call, &parts);
    let is_browser = wants_html(&parts.headers);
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
    response
        .headers_mut()
        .extend(handled.headers_mut().remove(ALLOW).map(|methods| (ALLOW, methods)));
    with_status_of(&error, response)
}

pub fn log_if_ours(error: &Error) {
    if error.status() >= 500 {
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
