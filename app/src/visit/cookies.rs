//! Every cookie that the pages set. All are HttpOnly and SameSite=Lax: Strict would
//! show a user as signed out after following a link from webmail.

use std::time::Duration;

use http::request::Parts;
use pforte_core::secret::Token;
use pforte_core::tenant::{CookieDomain, Site};
use tower_cookies::cookie::SameSite;
use tower_cookies::{Cookie, Cookies};

/// Browsers keep none longer.
const LONGEST: Duration = Duration::from_hours(400 * 24);

#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Session,
    /// For forward auth. The one cookie that goes to the whole cookie domain.
    Guard,
    Device,
    Browser,
    Attempt,
    /// Where a sign-in that waits for approval is to end.
    Landing,
    Language,
    Flash,
}

impl Kind {
    /// With the `__Host-` prefix, a neighbouring subdomain cannot plant the cookie.
    pub(super) fn name(self, secure: bool) -> String {
        let name = match self {
            Self::Device => return "device_token".to_owned(),
            Self::Guard => return format!("{}pforte_guard", if secure { "__Secure-" } else { "" }),
            Self::Session => "session",
            Self::Browser => "browser",
            Self::Attempt => "attempt",
            Self::Landing => "landing",
            Self::Language => "language",
            Self::Flash => "flash",
        };
        format!("{}pforte_{name}", if secure { "__Host-" } else { "" })
    }
}

#[derive(Clone)]
pub(crate) struct Jar {
    cookies: Cookies,
    secure: bool,
    guard_domain: Option<String>,
}

impl Jar {
    pub(super) fn new(request: &Parts, site: &Site) -> Self {
        let cookies = request.extensions.get::<Cookies>().cloned().unwrap_or_default();
        let guard_domain =
            site.cookie_domain.as_ref().and_then(CookieDomain::attribute).map(str::to_owned);
        Self { cookies, secure: site.url.is_https(), guard_domain }
    }

    pub fn get(&self, kind: Kind) -> Option<String> {
        self.cookies.get(&kind.name(self.secure)).map(|cookie| cookie.value().to_owned())
    }

    pub fn token(&self, kind: Kind) -> Option<Token> {
        Token::parse(&self.get(kind)?)
    }

    pub fn set(&self, kind: Kind, value: &str) {
        self.set_for(kind, value, LONGEST);
    }

    pub fn set_for(&self, kind: Kind, value: &str, lifetime: Duration) {
        let mut cookie = self.cookie(kind, value);
        cookie.set_max_age(time::Duration::try_from(lifetime).ok());
        self.cookies.add(cookie);
    }

    pub fn remove(&self, kind: Kind) {
        self.cookies.remove(self.cookie(kind, ""));
    }

    fn cookie(&self, kind: Kind, value: &str) -> Cookie<'static> {
        let cookie = Cookie::build((kind.name(self.secure), value.to_owned()))
            .path("/")
            .http_only(true)
            .same_site(SameSite::Lax)
            .secure(self.secure);
        match (kind, &self.guard_domain) {
            (Kind::Guard, Some(domain)) => cookie.domain(domain.clone()).build(),
            _ => cookie.build(),
        }
    }
}
