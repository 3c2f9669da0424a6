//! The cookies that begin and end with a session.

use pforte_core::session::{CookieSecret, Grant, Secret, Session};
use pforte_core::{Error, Result};

use super::{Cookie, Visit};

impl Visit {
    pub(crate) async fn start_session(&self, grant: &Grant) -> Result<()> {
        let (Some(cookie_session), Secret::Cookie(secret)) = (&self.cookie_session, &grant.secret)
        else {
            return Err(Error::internal("this request cannot hold a cookie session"));
        };
        self.jar.set(Cookie::Device, grant.device_token.expose());
        self.jar.remove(Cookie::Attempt);
        cookie_session.start(*secret, &grant.session).await?;
        self.set_guard_cookie(*secret, &grant.session);
        Ok(())
    }

    pub(crate) async fn end_session(&self) -> Result<()> {
        if let Some(cookie_session) = &self.cookie_session {
            cookie_session.end().await?;
        }
        self.jar.remove(Cookie::Guard);
        Ok(())
    }

    /// For a session that began before the site had a cookie domain, or has lost that cookie.
    pub(crate) fn renew_guard_cookie(&self) {
        let secret = self.cookie_session.as_ref().and_then(|session| session.secret());
        if let Some((secret, session)) = secret.zip(self.session.as_ref()) {
            self.set_guard_cookie(secret, session);
        }
    }

    fn set_guard_cookie(&self, secret: CookieSecret, session: &Session) {
        if self.call.site.cookie_domain.is_some() {
            let lifetime = session.expires_at.since(self.call.now());
            self.jar.set_for(Cookie::Guard, secret.guard_token().expose(), lifetime);
        }
    }
}
