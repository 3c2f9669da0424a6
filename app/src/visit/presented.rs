use http::HeaderMap;
use http::header::COOKIE;
use pforte_core::secret::Token;
use pforte_core::session::CookieSecret;
use pforte_core::tenant::Site;

use super::{Cookie, session_store};

/// Cookies for domains above one another can share a name. Each one tried costs a query.
const MOST_GUARD_TOKENS: usize = 3;

/// What a request's cookies say, for code that only reads them.
#[derive(Default)]
pub struct Presented {
    pub session: Option<CookieSecret>,
    pub guard_tokens: Vec<Token>,
    pub browser: Option<Token>,
}

impl Presented {
    pub fn read(headers: &HeaderMap, site: &Site) -> Self {
        let [session, guard, browser] = [Cookie::Session, Cookie::Guard, Cookie::Browser]
            .map(|kind| kind.name(site.url.is_https()));
        let mut presented = Self::default();
        for line in headers.get_all(COOKIE) {
            let line = String::from_utf8_lossy(line.as_bytes());
            for (name, value) in line.split(';').filter_map(|pair| pair.trim().split_once('=')) {
                if name == session {
                    presented.session = value.parse().ok().as_ref().map(session_store::secret);
                } else if name == browser {
                    presented.browser = Token::parse(value);
                } else if name == guard && presented.guard_tokens.len() < MOST_GUARD_TOKENS {
                    presented.guard_tokens.extend(Token::parse(value));
                }
            }
        }
        presented
    }
}
