//! Reads a posted form, and makes a double click count once.
//!
//! Without scripts a double click sends two requests, and the browser discards the reply to the
//! first, cookies and all. The second would find its code or link spent. So it gets the first
//! one's reply instead.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{Request, State};
use axum::http::header::{HOST, ORIGIN};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use futures::FutureExt;
use futures::future::{BoxFuture, Shared};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use pforte_app::form::ONCE_FIELD;
use pforte_app::visit::Presented;
use pforte_core::secret::Token;
use pforte_core::{Call, Error};
use sha2::{Digest, Sha256};
use tracing::Instrument;

use super::header;

pub const LIMIT_KIB: u32 = 64;
/// A browser encodes each of a message's 10,000 characters as up to 12 bytes.
const LETTER_LIMIT_KIB: u32 = 128;
/// And as long again for each MiB.
const READ_WITHIN: Duration = Duration::from_secs(30);
const DOUBLE_CLICK: Duration = Duration::from_secs(3);
/// Bounds the memory that remembered replies take.
const MOST_REMEMBERED: usize = 1000;

/// The body of a POST, or why it could not be read.
#[derive(Clone)]
pub struct Submission(pub Result<Bytes, Error>);

/// Marks the reply to a form that has done its work. A refusal is not remembered, so that each
/// wrong guess counts.
#[derive(Clone)]
pub struct Accepted;

type Fingerprint = [u8; 32];
type Reply = Shared<BoxFuture<'static, Option<Response<Bytes>>>>;

#[derive(Clone, Default)]
pub struct Recent(Arc<Mutex<HashMap<Fingerprint, Reply>>>);

pub async fn take_once(State(recent): State<Recent>, request: Request, next: Next) -> Response {
    if request.method() != Method::POST {
        return next.run(request).await;
    }
    let (mut parts, body) = request.into_parts();
    if super::upload::limit_of(&parts).is_some() {
        // Its handler reads it, once it knows who is sending.
        parts.extensions.insert(Submission(Err(Error::Malformed)));
        return next.run(Request::from_parts(parts, body)).await;
    }
    let is_letter = parts.uri.path() == pforte_app::pages::CONTACT_ACTION;
    let body = read_up_to(body, if is_letter { LETTER_LIMIT_KIB } else { LIMIT_KIB }).await;
    let fingerprint = body.as_ref().ok().and_then(|body| fingerprint(&parts, body));
    parts.extensions.insert(Submission(body));
    let reply = recent.reply(fingerprint, next.run(Request::from_parts(parts, Body::empty())));
    reply.await.map_or_else(
        || StatusCode::INTERNAL_SERVER_ERROR.into_response(),
        |reply| reply.map(Body::from),
    )
}

impl Recent {
    fn reply(
        &self,
        fingerprint: Option<Fingerprint>,
        work: impl Future<Output = Response> + Send + 'static,
    ) -> Reply {
        let mut replies = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(earlier) = fingerprint.and_then(|fingerprint| replies.get(&fingerprint)) {
            return earlier.clone();
        }
        let fingerprint = fingerprint.filter(|_| replies.len() < MOST_REMEMBERED);
        let (sender, receiver) = tokio::sync::oneshot::channel();
        let reply = receiver.map(Result::ok).boxed().shared();
        replies.extend(fingerprint.map(|fingerprint| (fingerprint, reply.clone())));

        // A task of its own, so that it runs to its end even if the browser has hung up.
        let recent = self.clone();
        let finish = async move {
            let (parts, body) = work.await.into_parts();
            let accepted = parts.extensions.get::<Accepted>().is_some();
            let body = to_bytes(body, usize::MAX).await.unwrap_or_default();
            if !accepted {
                recent.forget(fingerprint);
            }
            let _ = sender.send(Response::from_parts(parts, body));
            if accepted {
                tokio::time::sleep(DOUBLE_CLICK).await;
                recent.forget(fingerprint);
            }
        };
        tokio::spawn(finish.in_current_span());
        reply
    }

    fn forget(&self, fingerprint: Option<Fingerprint>) {
        if let Some(fingerprint) = fingerprint {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).remove(&fingerprint);
        }
    }
}

pub async fn read_up_to(body: Body, limit_kib: u32) -> Result<Bytes, Error> {
    let limited = Limited::new(body, limit_kib as usize * 1024);
    match tokio::time::timeout(READ_WITHIN * (1 + limit_kib / 1024), limited.collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(error)) if error.is::<LengthLimitError>() => Err(Error::TooLarge { limit_kib }),
        _ => Err(Error::Malformed),
    }
}

/// The same only for the same showing of a form, sent with the same values by the same browser.
fn fingerprint(request: &Parts, body: &[u8]) -> Option<Fingerprint> {
    form_urlencoded::parse(body).find(|(name, _)| name == ONCE_FIELD)?;
    let origin = header(&request.headers, ORIGIN).unwrap_or_default();
    let host = header(&request.headers, HOST).unwrap_or_default();
    // Not all cookies: the first reply may have changed some before the second click.
    let browser =
        Presented::read(&request.headers, &request.extensions.get::<Call>()?.site).browser;
    let browser = browser.as_ref().map(Token::expose).unwrap_or_default();
    let sender = [request.uri.path(), host, origin, browser, ""].join("\n");
    Some(Sha256::new().chain_update(sender).chain_update(body).finalize().into())
}
