use std::convert::Infallible;

use woothee::parser::Parser;
use woothee::woothee::VALUE_UNKNOWN;

use crate::database::text_column;
use crate::language::Language;

const MAX_BYTES: usize = 512;

/// A `User-Agent` header, made fit to store.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct UserAgent(String);

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "snake_case")]
pub enum DeviceKind {
    Computer,
    Phone,
    Tablet,
    Other,
}

impl UserAgent {
    /// Takes any bytes: an odd user agent is no reason to refuse a sign-in.
    pub fn new(header: &[u8]) -> Self {
        let mut text = String::from_utf8_lossy(header).replace(char::is_control, " ");
        text.truncate(text.floor_char_boundary(MAX_BYTES));
        Self(text)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The browser's family, without its version.
    pub fn browser(&self) -> Option<&str> {
        let parsed = Parser::new().parse(&self.0)?;
        match parsed.name {
            VALUE_UNKNOWN | "HTTP Library" => None,
            "SamsungBrowser" => Some("Samsung Internet"),
            name => Some(name),
        }
    }

    /// The browser's family, or for an app the name before its version.
    pub(crate) fn family(&self) -> &str {
        self.browser().or(self.0.split(['/', ' ']).next()).unwrap_or_default()
    }

    /// The system's family. Browsers freeze its version, so that would mislead.
    pub fn system(&self) -> Option<&str> {
        match Parser::new().parse(&self.0)?.os {
            VALUE_UNKNOWN => None,
            "Mac OSX" => Some("macOS"),
            windows if windows.starts_with("Windows") => Some("Windows"),
            name => Some(name),
        }
    }

    pub fn kind(&self) -> DeviceKind {
        match self.system() {
            Some("iPad") => DeviceKind::Tablet,
            Some("Android") if !self.0.contains("Mobile") => DeviceKind::Tablet,
            Some("Android" | "iPhone" | "iPod") => DeviceKind::Phone,
            Some("Windows" | "macOS" | "Linux" | "ChromeOS" | "BSD") => DeviceKind::Computer,
            _ => DeviceKind::Other,
        }
    }

    /// "Firefox on Windows". It holds no text of the client's own choosing.
    pub fn describe(&self, language: Language) -> String {
        match (self.browser(), self.system()) {
            (Some(browser), Some(system)) => language.text(
                "device-browser-on-system",
                &[("browser", browser.into()), ("system", system.into())],
            ),
            (Some(name), None) | (None, Some(name)) => name.to_owned(),
            (None, None) => language.text("device-unknown", &[]),
        }
    }
}

text_column!(UserAgent, |agent: &UserAgent| agent.0.clone(), |text: &str| Ok::<_, Infallible>(
    UserAgent(text.to_owned())
));
