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
use pforte_core::listing::Filters;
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
    /// The fields of the form that is being submitted, and its file.
    posted: Vec<(String, String)>,
    file: Option<Arc<[u8]>>,
    /// The account has reached its spending cap.
    pub(crate) is_at_cap: bool,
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
            posted: Vec::new(),
            file: None,
            is_at_cap: false,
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

    pub(crate) fn filters(&self) -> Filters {
        let query = self.address.split_once('?').map_or("", |(_, query)| query);
        Filters(form_urlencoded::parse(query.as_bytes()).into_owned().collect())
    }

    /// This page's address with one value of its query replaced, or removed by an empty one.
    pub(crate) fn with_query(&self, name: &str, value: &str) -> String {
        let kept = self.filters().0.into_iter().filter(|(key, _)| key != name);
        let pairs = kept
            .chain([(name.to_owned(), value.to_owned())])
            .filter(|(_, value)| !value.is_empty());
        let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
        format!("{}?{query}", self.path()).trim_end_matches('?').to_owned()
    }

    /// This visit with a form, for its server function.
    pub fn submitting(self, fields: Vec<(String, String)>, file: Option<Vec<u8>>) -> Self {
        self.changed(|facts| {
            facts.call.client.captcha_token = fields
                .iter()
                .find(|(name, _)| name == crate::form::CAPTCHA_FIELD)
                .map(|(_, token)| token.clone());
            (facts.posted, facts.file) = (fields, file.map(Arc::from));
        })
    }

    /// From the form that is being submitted, or else from the query. Unlike a server function's
    /// argument, it tells an empty field from a missing one.
    pub(crate) fn param(&self, name: &str) -> Option<String> {
        self.posted(name).map(str::to_owned).or_else(|| self.query(name))
    }

    pub(crate) fn posted(&self, name: &str) -> Option<&str> {
        self.posted.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub(crate) fn all_posted(&self) -> &[(String, String)] {
        &self.posted
    }

    pub(crate) fn uploaded(&self) -> Option<Vec<u8>> {
        self.file.as_deref().map(<[u8]>::to_vec)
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
