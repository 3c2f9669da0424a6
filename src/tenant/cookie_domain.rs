use std::fmt;
use std::str::FromStr;

use url::Host;

use crate::database::text_column;

/// The domain under which a site guards apps.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CookieDomain(Host);

impl CookieDomain {
    /// Whether a browser sends the domain's cookies to `host`, which has no port.
    pub fn covers(&self, host: &str) -> bool {
        match (&self.0, Host::parse(host)) {
            (Host::Domain(domain), Ok(Host::Domain(host))) if self.attribute().is_some() => host
                .strip_suffix(domain.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('.')),
            (own, other) => other.is_ok_and(|other| other == *own),
        }
    }

    /// For a cookie's `Domain`. An IP address or `localhost` can only have host-only cookies.
    pub fn attribute(&self) -> Option<&str> {
        match &self.0 {
            Host::Domain(domain) if domain.contains('.') => Some(domain),
            _ => None,
        }
    }
}

impl fmt::Display for CookieDomain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for CookieDomain {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_usable = |host: &Host| match host {
            Host::Domain(name) => {
                idna::domain_to_ascii_strict(name).is_ok()
                    && (name.contains('.') || name == "localhost")
            }
            _ => true,
        };
        let host = Host::parse(text.trim_start_matches('.')).ok().filter(is_usable);
        host.map(Self).ok_or("must be a domain alone, like example.com")
    }
}

text_column!(CookieDomain);
