//! What a form's server function returns. The server turns it into a redirect for a browser, and
//! into JSON for anyone else.

use leptos::server_fn::codec::JsonEncoding;
use leptos::server_fn::error::{FromServerFnError, ServerFnErrorErr};
use pforte_core::Error;
use serde::{Deserialize, Serialize};

/// The hidden field with the page that a form stands on.
pub const PAGE_FIELD: &str = "_page";
/// The hidden field that differs each time a form is shown, by which a double click is known.
pub const ONCE_FIELD: &str = "_once";

/// The hidden field that tells a form from others with the same action.
pub const INSTANCE_FIELD: &str = "_instance";
/// Filled by the captcha's widget.
pub const CAPTCHA_FIELD: &str = "captchaToken";

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Goto {
    pub location: String,
    /// Shown once on arrival.
    pub notice: Option<String>,
    /// Secrets for that page, which cannot be looked up again.
    pub shown_once: Vec<String>,
}

impl Goto {
    pub(crate) fn page(location: impl Into<String>) -> Self {
        Self { location: location.into(), notice: None, shown_once: Vec::new() }
    }

    pub(crate) fn saying(self, notice: String) -> Self {
        Self { notice: Some(notice), ..self }
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Refusal(pub Error);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl FromServerFnError for Refusal {
    type Encoder = JsonEncoding;

    fn from_server_fn_error(error: ServerFnErrorErr) -> Self {
        use ServerFnErrorErr::{Args, Deserialization, MissingArg};
        match error {
            Args(_) | Deserialization(_) | MissingArg(_) => Self(Error::Malformed),
            other => Self(Error::internal(other)),
        }
    }
}

/// A checkbox sends its field only when ticked.
pub(crate) fn is_ticked(value: Option<String>) -> bool {
    value.is_some_and(|value| !matches!(value.as_str(), "false" | "0" | "off"))
}
