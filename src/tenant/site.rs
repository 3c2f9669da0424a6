use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use url::{Host, Position, Url};

use super::{Accent, CookieDomain};
use crate::address::Email;
use crate::captcha::CaptchaKeys;
use crate::database::text_column;
use crate::id::{SiteId, TenantId};
use crate::language::Language;
use crate::policy::Policy;
use crate::secret::Token;

const LONGEST_LANDING: usize = 2048;

#[derive(Clone, Debug)]
pub struct Site {
    pub id: SiteId,
    pub tenant_id: TenantId,
    pub tenant_name: String,
    pub url: SiteUrl,
    pub name: String,
    pub logo_url: Option<String>,
    pub accent: Accent,
    pub language: Language,
    pub sender_name: Option<String>,
    pub sender_email: Option<Email>,
    pub cookie_domain: Option<CookieDomain>,
    /// Whose scripts may call the API.
    pub allowed_origins: Vec<SiteUrl>,
    /// A user may be sent on to these, and to any path below them.
    pub return_urls: Vec<Url>,
    /// Its own, in place of the installation's.
    pub captcha: Option<CaptchaKeys>,
    /// The tenant's policy.
    pub policy: Arc<Policy>,
    pub entitlements: crate::plan::Entitlements,
}

/// Where a user may be sent after signing in: a path on the site, or an allowed URL.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Landing(String);

impl Landing {
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Site {
    /// Checks a `next` parameter. It is resolved as a browser would, so no spelling of another
    /// host passes for a path.
    pub fn landing(&self, next: &str) -> Option<Landing> {
        if next.is_empty() || next.contains(char::is_control) {
            return None;
        }
        let target = self.url.0.join(next).ok()?;
        let has_credentials = !target.username().is_empty() || target.password().is_some();
        let is_web = matches!(target.scheme(), "http" | "https");
        if has_credentials || !is_web || target.as_str().len() > LONGEST_LANDING {
            return None;
        }
        if target.origin() == self.url.0.origin() {
            let local = &target[Position::BeforePath..];
            return (!local.starts_with("//")).then(|| Landing(local.to_owned()));
        }
        let is_allowed =
            self.guards(&target) || self.return_urls.iter().any(|url| is_below(&target, url));
        is_allowed.then(|| Landing(target.into()))
    }

    pub fn allows_origin(&self, origin: &[u8]) -> bool {
        self.allowed_origins.iter().any(|allowed| allowed.to_string().as_bytes() == origin)
    }

    /// Whether the guard cookie reaches `target`. If not, going there would lead straight back.
    fn guards(&self, target: &Url) -> bool {
        let covered = self
            .cookie_domain
            .as_ref()
            .zip(target.host_str())
            .is_some_and(|(domain, host)| domain.covers(host));
        covered && (target.scheme() == "https" || !self.url.is_https())
    }
}

fn is_below(target: &Url, allowed: &Url) -> bool {
    let rest = target.path().strip_prefix(allowed.path().trim_end_matches('/'));
    target.origin() == allowed.origin()
        && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
}

/// An http or https origin: no path, query or credentials.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SiteUrl(Url);

impl SiteUrl {
    pub fn is_https(&self) -> bool {
        self.0.scheme() == "https"
    }

    pub fn host(&self) -> &str {
        self.0.host_str().unwrap_or_default()
    }

    /// The host, with the port unless that is the default: what a `Host` header holds.
    pub fn authority(&self) -> &str {
        &self.0[Position::BeforeHost..Position::AfterPort]
    }

    pub fn as_url(&self) -> &Url {
        &self.0
    }

    pub fn is_loopback(&self) -> bool {
        match self.0.host() {
            Some(Host::Domain(name)) => name == "localhost" || name.ends_with(".localhost"),
            Some(Host::Ipv4(ip)) => ip.is_loopback(),
            Some(Host::Ipv6(ip)) => ip.is_loopback(),
            None => false,
        }
    }

    /// The URL of a mailed link.
    pub fn link(&self, page: &str, token: &Token) -> String {
        format!("{self}{page}?token={}", token.expose())
    }
}

impl fmt::Display for SiteUrl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0[..Position::AfterPort])
    }
}

impl FromStr for SiteUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or("must be a URL like https://login.example.com")?;
        if &url[Position::BeforePath..] != "/" {
            return Err(
                "must not have a path or query: use a host of its own, like https://login.example.com",
            );
        }
        if !url.username().is_empty() || url.password().is_some() {
            return Err("must not hold a user name or password");
        }
        Ok(Self(url))
    }
}

text_column!(SiteUrl);
