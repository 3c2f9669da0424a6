//! One request from a browser: its call to the core, its cookies, and who is signed in.

mod cookies;
mod flash;
mod presented;
mod session_store;
mod signing_in;

use std::ops::Deref;
use std::sync::Arc;

use http::header::ACCEPT_LANGUAGE;
use http::request::Parts;
use leptos::prelude::expect_context;
use pforte_core::language::Language;
use pforte_core::session::Session;
use pforte_core::tenant::Landing;
use pforte_core::{Call, Error, Result};

pub(crate) use cookies::Kind as Cookie;
pub use flash::Flash;
pub use presented::Presented;
pub use session_store::session_layer;

use self::cookies::Jar;
use self::session_store::CookieSession;

/// Where the server has put the pages' static files.
#[derive(Clone, Copy)]
pub struct Assets {
    /// Changes with their content.
    pub root: &'static str,
    pub has_wasm: bool,
}

#[derive(Clone)]
pub struct Visit(Arc<Facts>);

#[derive(Clone)]
pub struct Facts {
    pub call: Call,
    pub(crate) jar: Jar,
    cookie_session: Option<CookieSession>,
    pub(crate) session: Option<Session>,
    pub(crate) flash: Flash,
    /// Path and query.
    pub(crate) address: String,
    browser_language: Option<Language>,
}

impl Deref for Visit {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.0
    }
}

impl Visit {
    /// Needs no database, so it also serves to say that the database is away.
    pub fn anonymous(mut call: Call, request: &Parts) -> Self {
        let jar = Jar::new(request, &call.site);
        call.client.device_token = jar.token(Cookie::Device);
        call.client.browser_token = jar.token(Cookie::Browser);
        let accepted = request.headers.get(ACCEPT_LANGUAGE).and_then(|value| value.to_str().ok());
        Self(Arc::new(Facts {
            call,
            jar,
            cookie_session: CookieSession::of(request),
            session: None,
            flash: Flash::default(),
            address: request
                .uri
                .path_and_query()
                .map_or("/", |address| address.as_str())
                .to_owned(),
            browser_language: accepted.and_then(Language::negotiate),
        }))
    }

    /// Looks up who is signed in.
    pub async fn identified(self) -> Result<Self> {
        let Some(cookie_session) = &self.cookie_session else { return Ok(self) };
        let session = cookie_session.current().await?;
        Ok(self.changed(|facts| facts.session = session))
    }

    /// The visit that a view or a server function is running for.
    pub(crate) fn current() -> Self {
        expect_context()
    }

    pub(crate) fn changed(mut self, change: impl FnOnce(&mut Facts)) -> Self {
        change(Arc::make_mut(&mut self.0));
        self
    }

    pub fn language(&self) -> Language {
        let of_account = self.session.as_ref().map(|session| session.account.language);
        let switched = || Language::from_tag(&self.jar.get(Cookie::Language)?);
        of_account.or_else(switched).or(self.browser_language).unwrap_or(self.call.site.language)
    }

    pub fn signed_in(&self) -> Result<&Session> {
        self.session.as_ref().ok_or(Error::Unauthenticated)
    }

    pub(crate) fn path(&self) -> &str {
        path_of(&self.address)
    }

    pub(crate) fn query(&self, name: &str) -> Option<String> {
        let mut pairs = form_urlencoded::parse(self.address.split_once('?')?.1.as_bytes());
        pairs.find(|(key, _)| key == name).map(|(_, value)| value.into_owned())
    }

    /// A `next` value, if it leads somewhere that the site allows.
    pub(crate) fn landing(&self, next: Option<String>) -> Option<Landing> {
        self.call.site.landing(&next?)
    }

    /// The page that a form stood on, if that is on this site.
    pub(crate) fn back_to(&self, page: Option<String>, otherwise: &str) -> String {
        let page = self.landing(page).filter(|page| page.as_str().starts_with('/'));
        page.as_ref().map_or(otherwise, Landing::as_str).to_owned()
    }

    /// Gives the browser a token if it has none. Forms that start something do this when they are
    /// shown, so that two submits in flight carry the same one.
    pub(crate) fn with_browser_token(self) -> Self {
        let known = self.call.client.browser_token.clone();
        let token =
            known.unwrap_or_else(|| pforte_core::secret::Token::new(self.call.core.random()));
        let lifetime = self.call.policy().lifetimes.verification_link.0;
        self.jar.set_for(Cookie::Browser, token.expose(), lifetime);
        self.changed(|facts| facts.call.client.browser_token = Some(token))
    }
}

fn path_of(address: &str) -> &str {
    address.split(['?', '#']).next().unwrap_or_default()
}
