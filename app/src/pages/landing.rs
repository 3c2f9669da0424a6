//! Getting the user to the page first asked for, by way of whatever steps sign-in takes.

use std::time::Duration;

use pforte_core::Result;
use pforte_core::secret::Token;
use pforte_core::sign_in::Outcome;
use pforte_core::tenant::{Landing, Site};

use super::Page;
use crate::form::Goto;
use crate::visit::{Cookie, Visit};

/// Longer than any step, so that an attempt that ran out can be told from none at all.
const ATTEMPT_COOKIE_LASTS: Duration = Duration::from_hours(24);

pub(super) async fn page(visit: Visit) -> Result<Page> {
    Ok(Page::Redirect(if visit.session.is_some() { "/account" } else { "/login" }.to_owned()))
}

/// The sign-in page, from which the user comes back to `address`.
pub fn sign_in_first(visit: &Visit, address: &str) -> String {
    carrying("/login", visit.call.site.landing(address).as_ref())
}

/// The same as a whole URL, for a guarded app's `address`.
pub fn sign_in_url(site: &Site, address: &str) -> String {
    carrying(&format!("{}/login", site.url), site.landing(address).as_ref())
}

/// `page` with the landing as its `next`.
pub(super) fn carrying(page: &str, landing: Option<&Landing>) -> String {
    let Some(landing) = landing else { return page.to_owned() };
    let next: String = form_urlencoded::byte_serialize(landing.as_str().as_bytes()).collect();
    format!("{page}{}next={next}", if page.contains('?') { '&' } else { '?' })
}

/// For a form's hidden `next` field.
pub(super) fn field_value(landing: Option<&Landing>) -> String {
    landing.map(Landing::as_str).unwrap_or_default().to_owned()
}

pub(super) fn destination(landing: Option<&Landing>) -> String {
    landing.map_or("/account", Landing::as_str).to_owned()
}

pub(super) fn remember_attempt(visit: &Visit, token: &Token) {
    visit.jar.set_for(Cookie::Attempt, token.expose(), ATTEMPT_COOKIE_LASTS);
}

/// Sets the cookies that a step of sign-in has earned, and says where to go on.
pub(super) async fn follow(
    visit: &Visit,
    outcome: Outcome,
    landing: Option<&Landing>,
) -> Result<Goto> {
    match outcome {
        Outcome::Waiting { token, .. } => {
            remember_attempt(visit, &token);
            Ok(Goto::page(carrying("/2fa/verify", landing)))
        }
        Outcome::SignedIn(grant) => {
            visit.start_session(&grant).await?;
            Ok(Goto::page(destination(landing)))
        }
    }
}
