//! Runs a form's server function, and answers a browser with a redirect to what it should see next.

use axum::Extension;
use axum::body::{Body, Bytes, to_bytes};
use axum::extract::Request;
use axum::http::header::REFERER;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect, Response};
use leptos::prelude::provide_context;
use pforte_app::form::{Goto, PAGE_FIELD, Refusal};
use pforte_app::pages::detour;
use pforte_app::visit::{Flash, Visit};
use pforte_core::password;
use pforte_core::{Call, Error};

use super::problem::{log_if_ours, with_status_of};
use super::submission::{Accepted, Submission};
use super::upload::{self, Upload};
use super::{Problem, header, pages, wants_html};
use crate::api::Json;

pub async fn submit(
    Extension(call): Extension<Call>,
    Extension(submission): Extension<Submission>,
    request: Parts,
    unread: Body,
) -> Result<Response, Problem> {
    let visit = Visit::anonymous(call, &request).identified().await?;
    let Upload { fields: body, file } = read(&visit, &request, submission, unread).await?;
    let fields: Vec<(String, String)> = form_urlencoded::parse(&body).into_owned().collect();
    let action = request.uri.path();
    let outcome = match file {
        Ok(file) => run(visit.clone().submitting(fields.clone(), file), action, body.clone()).await,
        Err(too_large) => Err(too_large),
    };
    if !wants_html(&request.headers) {
        return Ok(Json(outcome?).into_response());
    }
    let error = match outcome {
        Ok(Goto { location, notice, shown_once }) => {
            if notice.is_some() || !shown_once.is_empty() {
                visit.leave_flash(&location, &Flash::success(notice, shown_once, fields));
            }
            return Ok((Extension(Accepted), Redirect::to(&location)).into_response());
        }
        Err(error) => error,
    };

    let named = field(&body, PAGE_FIELD);
    let page = named
        .as_deref()
        .or(header(&request.headers, REFERER))
        .and_then(|page| visit.call.site.landing(page));
    let Some(page) = page.as_ref().map(|page| page.as_str()).filter(|page| page.starts_with('/'))
    else {
        return Err(error.into());
    };
    if let Some(location) = detour(&visit, &error, page) {
        return Ok(Redirect::to(&location).into_response());
    }

    log_if_ours(&error);
    let flash = Flash::refusal(action, &error, fields, visit.language());
    // A redirect cannot carry "try again later" as a status, nor more text than fits a cookie.
    let needs_status = error.retry_after().is_some() || error.is_ours();
    if !needs_status && visit.leave_flash(page, &flash) {
        return Ok(Redirect::to(page).into_response());
    }
    let response = pages::load_and_render(visit.forwarded(page, flash)).await?;
    Ok(if response.status().is_success() { with_status_of(&error, response) } else { response })
}

/// See [`pforte_app::pages::PREVIEW_PATH`].
pub async fn preview(
    Extension(call): Extension<Call>,
    Extension(submission): Extension<Submission>,
    request: Parts,
    unread: Body,
) -> Result<Response, Problem> {
    let visit = Visit::anonymous(call, &request).identified().await?;
    let body = read(&visit, &request, submission, unread).await?.fields;
    pages::load_and_render(
        visit.submitting(form_urlencoded::parse(&body).into_owned().collect(), None),
    )
    .await
}

async fn read(
    visit: &Visit,
    request: &Parts,
    Submission(body): Submission,
    unread: Body,
) -> Result<Upload, Error> {
    match upload::limit_of(request) {
        Some(limit) => upload::read(visit, request, unread, limit).await,
        None => Ok(Upload { fields: body?, file: Ok(None) }),
    }
}

/// The request is made anew, without the headers that make Leptos redirect by itself.
async fn run(visit: Visit, action: &str, body: Bytes) -> Result<Goto, Error> {
    let request = Request::post(action).body(Body::from(body)).map_err(Error::internal)?;
    let context = move || provide_context(visit.clone());
    let response =
        leptos_axum::handle_server_fns_with_context(context, request).await.into_response();
    let succeeded = response.status().is_success();
    let reply = to_bytes(response.into_body(), usize::MAX).await.map_err(Error::internal)?;
    if succeeded {
        serde_json::from_slice(&reply).map_err(Error::internal)
    } else {
        Err(serde_json::from_slice(&reply).map_or_else(Error::internal, |Refusal(error)| error))
    }
}

/// See [`pforte_app::islands::STRENGTH_PATH`].
pub async fn password_strength(
    Extension(call): Extension<Call>,
    Extension(Submission(body)): Extension<Submission>,
    request: Parts,
) -> Result<String, Problem> {
    let strength =
        password::strength(&call, &field(&body?, "password").unwrap_or_default()).await?;
    let language = Visit::anonymous(call, &request).identified().await?.language();
    // The field's hint says that already, and the user is still typing.
    let message = if strength.level() == 0 { String::new() } else { strength.message(language) };
    Ok(format!("{} {message}", strength.level()))
}

fn field(body: &[u8], name: &str) -> Option<String> {
    form_urlencoded::parse(body).find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
}
