//! What is known about whoever sent a request.

mod proxy;
#[cfg(test)]
mod tests;
mod user_agent;

use std::net::IpAddr;

pub use proxy::TrustedProxies;
pub use user_agent::{DeviceKind, UserAgent};

use crate::geo::Place;
use crate::language::Language;
use crate::secret::Token;
use crate::session::Holder;

#[derive(Clone)]
pub struct Client {
    pub ip: IpAddr,
    pub user_agent: UserAgent,
    /// What the client says its device token is. One that the server never issued matches nothing.
    pub device_token: Option<Token>,
    /// Tells a browser's own unfinished registrations and sign-ins from other browsers'.
    pub browser_token: Option<Token>,
    pub holder: Holder,
    pub captcha_token: Option<String>,
}

impl Client {
    /// Whom a limit per address counts: an IPv6 customer has a whole /64 to choose from.
    pub(crate) fn network(&self) -> String {
        match self.ip.to_canonical() {
            IpAddr::V4(ip) => ip.to_string(),
            IpAddr::V6(ip) => format!("{:x}/64", ip.to_bits() >> 64),
        }
    }
}

/// Where a request came from, as attempts, sessions and devices keep it.
#[derive(Clone, Debug, sqlx::FromRow)]
pub struct Whereabouts {
    pub ip: String,
    pub user_agent: UserAgent,
    pub place: Option<Place>,
}

impl Whereabouts {
    /// The place with the IP address, or that alone.
    pub fn describe(&self, language: Language) -> String {
        self.place_name(language)
            .map_or_else(|| self.ip.clone(), |place| format!("{place} ({})", self.ip))
    }

    pub fn place_name(&self, language: Language) -> Option<&str> {
        self.place.as_ref().map(|place| place.name(language))
    }
}
