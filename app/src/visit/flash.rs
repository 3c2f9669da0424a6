//! What a form's outcome has to say on the next page. It crosses the redirect in a sealed cookie,
//! so reloading never posts again and no link can make a page say something.

use std::time::Duration;

use pforte_core::Error;
use pforte_core::language::Language;
use pforte_core::secret::Sealed;
use serde::{Deserialize, Serialize};

use super::{Cookie, Visit, path_of};
use crate::form::{CAPTCHA_FIELD, INSTANCE_FIELD};

const LIFETIME: Duration = Duration::from_mins(1);
/// Proxies commonly allow 4 KiB for all of a response's headers together.
const LARGEST_COOKIE: usize = 2000;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Flash {
    pub(crate) notice: Option<String>,
    pub(crate) shown_once: Vec<String>,
    /// A refusal that belongs to no field.
    pub(crate) alert: Option<String>,
    /// The action of the form that was refused.
    pub(crate) refused_form: Option<String>,
    pub(crate) field_messages: Vec<(String, String)>,
    pub(crate) typed: Vec<(String, String)>,
}

impl Flash {
    pub fn success(
        notice: Option<String>,
        shown_once: Vec<String>,
        fields: Vec<(String, String)>,
    ) -> Self {
        // The next page may ask for the same address, or unfold the same form.
        let typed = fields
            .into_iter()
            .filter(|(name, value)| {
                matches!(name.as_str(), "email" | INSTANCE_FIELD) && value.len() <= 300
            })
            .collect();
        Self { notice, shown_once, typed, ..Self::default() }
    }

    pub fn refusal(
        form: &str,
        error: &Error,
        fields: Vec<(String, String)>,
        language: Language,
    ) -> Self {
        let field_messages = error.field_messages(language);
        Self {
            notice: None,
            shown_once: Vec::new(),
            alert: field_messages.is_empty().then(|| error.message(language)),
            refused_form: Some(form.to_owned()),
            field_messages,
            typed: worth_keeping(fields),
        }
    }

    pub(crate) fn is_about(&self, action: &str, instance: Option<&str>) -> bool {
        self.refused_form.as_deref() == Some(action) && self.typed(INSTANCE_FIELD) == instance
    }

    pub(crate) fn typed(&self, field: &str) -> Option<&str> {
        find(&self.typed, field)
    }

    pub(crate) fn message_at(&self, field: &str) -> Option<&str> {
        find(&self.field_messages, field)
    }
}

fn find<'a>(pairs: &'a [(String, String)], field: &str) -> Option<&'a str> {
    pairs.iter().find(|(name, _)| name == field).map(|(_, value)| value.as_str())
}

fn worth_keeping(mut fields: Vec<(String, String)>) -> Vec<(String, String)> {
    fields.retain(|(name, _)| {
        let is_hidden = (name.starts_with('_') && name != INSTANCE_FIELD)
            || matches!(name.as_str(), "token" | "next" | CAPTCHA_FIELD);
        !is_hidden && !matches!(name.as_str(), "password" | "newPassword" | "captchaSecret")
    });
    fields
}

impl Visit {
    /// Leaves `flash` for the page at `address`. False if it is too large for a cookie.
    pub fn leave_flash(&self, address: &str, flash: &Flash) -> bool {
        let sealed = self.call.core.keys().seal(&self.flash_context(address), flash).ok();
        let fitting = sealed.filter(|sealed| sealed.0.len() <= LARGEST_COOKIE);
        fitting.map(|sealed| self.jar.set_for(Cookie::Flash, &sealed.0, LIFETIME)).is_some()
    }

    /// Takes what was left for this page.
    pub fn with_left_flash(self) -> Self {
        let context = self.flash_context(&self.address);
        let left = self.jar.get(Cookie::Flash);
        let Some(flash) =
            left.and_then(|left| self.call.core.keys().unseal(&context, &Sealed(left)))
        else {
            return self;
        };
        self.jar.remove(Cookie::Flash);
        self.changed(|facts| facts.flash = flash)
    }

    /// This visit as if it had been redirected to `address` with `flash`.
    pub fn forwarded(self, address: &str, flash: Flash) -> Self {
        self.changed(|facts| (facts.address, facts.flash) = (address.to_owned(), flash))
    }

    fn flash_context(&self, address: &str) -> String {
        format!("flash {} {}", self.call.site.id, path_of(address))
    }
}
