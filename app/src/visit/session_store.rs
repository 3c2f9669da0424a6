//! tower-sessions over the core's session table.
//!
//! The store never writes a session: the core has made it before the cookie is set. So no
//! request in flight can bring back one that has ended.

use async_trait::async_trait;
use http::request::Parts;
use pforte_core::session::{self, CookieSecret, Session};
use pforte_core::{Call, Error, Result};
use serde_json::json;
use tower_sessions::cookie::SameSite;
use tower_sessions::session::{Id, Record};
use tower_sessions::{Expiry, SessionManagerLayer, SessionStore, session_store};

use super::Cookie;

/// In a loaded record.
const SESSION: &str = "session";
/// In a record that is about to become a cookie.
const SECRET: &str = "secret";

/// Made for each request, since the store and the cookie's attributes depend on the site.
pub fn session_layer(call: Call) -> SessionManagerLayer<impl SessionStore + Clone> {
    let secure = call.site.url.is_https();
    SessionManagerLayer::new(Store(call))
        .with_name(Cookie::Session.name(secure))
        .with_secure(secure)
        .with_same_site(SameSite::Lax)
}

#[derive(Clone)]
pub struct CookieSession(tower_sessions::Session);

impl CookieSession {
    pub(super) fn of(request: &Parts) -> Option<Self> {
        request.extensions.get().cloned().map(Self)
    }

    pub(super) async fn current(&self) -> Result<Option<Session>> {
        self.0.get(SESSION).await.map_err(unavailable)
    }

    pub(super) fn secret(&self) -> Option<CookieSecret> {
        self.0.id().as_ref().map(secret)
    }

    /// Ends the session that the browser held until now, if any.
    pub(super) async fn start(&self, secret: CookieSecret, session: &Session) -> Result<()> {
        self.end().await?;
        self.0.insert(SECRET, secret).await.map_err(unavailable)?;
        self.0.set_expiry(Some(Expiry::AtDateTime(session.expires_at.into())));
        Ok(())
    }

    pub(super) async fn end(&self) -> Result<()> {
        self.0.flush().await.map_err(unavailable)
    }
}

#[derive(Clone)]
struct Store(Call);

#[async_trait]
impl SessionStore for Store {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        let secret = record.data.remove(SECRET).unwrap_or_default();
        let secret: CookieSecret = serde_json::from_value(secret).map_err(backend)?;
        record.id = Id(i128::from_le_bytes(secret.0));
        Ok(())
    }

    async fn save(&self, _: &Record) -> session_store::Result<()> {
        Ok(())
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let session = session::by_cookie(&self.0, secret(id)).await.map_err(backend)?;
        Ok(session.map(|session| Record {
            id: *id,
            expiry_date: session.expires_at.into(),
            data: [(SESSION.to_owned(), json!(session))].into(),
        }))
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        session::sign_out_by_cookie(&self.0, secret(id)).await.map_err(backend)
    }
}

impl std::fmt::Debug for Store {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "sessions of tenant {}", self.0.tenant())
    }
}

pub(super) fn secret(id: &Id) -> CookieSecret {
    CookieSecret(id.0.to_le_bytes())
}

fn backend(error: impl ToString) -> session_store::Error {
    session_store::Error::Backend(error.to_string())
}

fn unavailable(error: tower_sessions::session::Error) -> Error {
    Error::Unavailable(error.to_string())
}
