//! Getting the user to the page first asked for, by way of whatever steps sign-in takes.

use std::time::Duration;

use pforte_core::secret::Token;
use pforte_core::sign_in::{Outcome, Step};
use pforte_core::tenant::{Landing, Site};
use pforte_core::{Error, Result};

use super::Page;
use crate::form::Goto;
use crate::visit::{Cookie, Visit};

/// Longer than any step, so that an attempt that ran out can be told from none at all.
const ATTEMPT_COOKIE_LASTS: Duration = Duration::from_hours(24);

pub(super) async fn page(visit: Visit) -> Result<Page> {
    Ok(Page::Redirect(if visit.session.is_some() { "/account" } else { "/login" }.to_owned()))
}

/// The page that mends this refusal, if there is one. From it, the user comes back to `address`.
pub fn detour(visit: &Visit, refusal: &Error, address: &str) -> Option<String> {
    let back = visit.call.site.landing(address);
    match refusal {
        Error::Unauthenticated | Error::SessionRevoked => Some(carrying("/login", back.as_ref())),
        Error::SetupNeedsSignIn => Some(sign_in_anew(visit, None)),
        Error::AuthenticatorRequired => Some(sign_in_anew(visit, back.as_ref())),
        Error::SetupRequired => Some(carrying("/2fa/setup", back.as_ref())),
        Error::ReauthRequired => Some(confirm_first(visit, address)),
        _ => None,
    }
}

pub(super) fn confirm_first(visit: &Visit, address: &str) -> String {
    carrying("/confirm-password", visit.call.site.landing(address).as_ref())
}

/// The sign-in page, which someone who is signed in would otherwise be sent past.
pub(super) fn sign_in_anew(visit: &Visit, landing: Option<&Landing>) -> String {
    carrying(if visit.session.is_some() { "/login?again=1" } else { "/login" }, landing)
}

/// The sign-in page as a whole URL, leading back to a guarded app's `address`.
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
        Outcome::Waiting { step, token } => {
            remember_attempt(visit, &token);
            Ok(Goto::page(carrying(
                if step == Step::TotpSetup { "/2fa/setup" } else { "/2fa/verify" },
                landing,
            )))
        }
        Outcome::SignedIn(grant) => {
            visit.start_session(&grant).await?;
            Ok(Goto::page(destination(landing)))
        }
    }
}
