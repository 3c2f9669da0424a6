//! Editing a template together with its group of keys, at one level. A level stores only what
//! differs from the level above it.

mod change;
mod check;
mod layers;
mod mjml;
mod preview;
mod read;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

pub use change::{reset, restore, save};
pub use preview::{preview, send_test};
pub use read::{Key, Revision, Sheet, Summary, Value, list, open};

use super::defaults::TEMPLATES;
use crate::access::{Permit, can};
use crate::error::Fault;
use crate::id::{SiteId, TenantId};
use crate::language::Language;
use crate::{Call, Error, Result};

pub const TEMPLATE_LIMIT_KIB: u32 = 1024;

type Editor = Permit<can::EditTemplates>;

/// Where a piece comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = TemplateOrigin)]
pub enum Origin {
    BuiltIn,
    System,
    Tenant,
    Site,
}

/// What is being edited: the system, the permit's tenant, or one of its sites.
#[derive(Clone)]
pub struct Level {
    origin: Origin,
    /// At the site whose look the previews have.
    call: Call,
}

impl Level {
    /// Reads `system`, `tenant`, which is the default, or a site's id.
    pub fn parse(editor: &Editor, text: Option<&str>) -> Result<Self> {
        let call = editor.call.clone();
        match text.filter(|text| !text.is_empty()).unwrap_or("tenant") {
            "system" => Ok(Self { origin: Origin::System, call }),
            "tenant" => Ok(Self { origin: Origin::Tenant, call }),
            id => {
                let site = id.parse::<SiteId>().ok().and_then(|id| call.core.site(id));
                let site = site.filter(|site| site.tenant_id == call.tenant());
                Ok(Self {
                    origin: Origin::Site,
                    call: Call { site: site.ok_or(Error::NotFound)?, ..call },
                })
            }
        }
    }

    pub fn origin(&self) -> Origin {
        self.origin
    }

    /// The one whose look the previews have.
    pub fn site(&self) -> &crate::tenant::Site {
        &self.call.site
    }

    /// The value of the `scope` column.
    fn scope(&self) -> String {
        scope(self.origin, &self.call.site)
    }

    fn tenant(&self) -> Option<TenantId> {
        (self.origin > Origin::System).then(|| self.call.tenant())
    }
}

fn scope(origin: Origin, site: &crate::tenant::Site) -> String {
    match origin {
        Origin::BuiltIn => "built-in".to_owned(),
        Origin::System => "system".to_owned(),
        Origin::Tenant => site.tenant_id.to_string(),
        Origin::Site => site.id.to_string(),
    }
}

/// `layout`, `signature`, or a kind of mail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[schema(value_type = String)]
pub struct TemplateName(&'static str);

impl TemplateName {
    pub fn as_str(self) -> &'static str {
        self.0
    }

    pub fn describe(self, language: Language) -> String {
        language.name_of("template", self.0)
    }

    /// How the names of its keys begin.
    pub fn key_prefix(self) -> String {
        format!("email.{}.", if self.0 == "layout" { "common" } else { self.0 })
    }

    fn all() -> impl Iterator<Item = Self> {
        TEMPLATES.iter().map(|(name, ..)| Self(name))
    }

    /// Layout and signature are part of every mail.
    fn is_shared(self) -> bool {
        matches!(self.0, "layout" | "signature")
    }

    /// The kind of mail that shows it.
    fn shown_in(self) -> &'static str {
        if self.is_shared() { "welcome" } else { self.0 }
    }
}

impl FromStr for TemplateName {
    type Err = Fault;

    fn from_str(text: &str) -> Result<Self, Fault> {
        Self::all().find(|name| name.0 == text).ok_or(Fault::NotAChoice)
    }
}

/// A change. What is left out stays as it is; what is blank is inherited again.
#[derive(Clone, Default, Deserialize, ToSchema)]
#[schema(as = TemplateEdit)]
pub struct Edit {
    /// The one that was read, to be refused if someone else has saved since.
    pub version: Option<i64>,
    pub html: Option<String>,
    /// In place of `html`.
    pub mjml: Option<String>,
    /// The text part.
    pub text: Option<String>,
    #[serde(default)]
    pub keys: Vec<KeyEdit>,
}

#[derive(Clone, Deserialize, ToSchema)]
pub struct KeyEdit {
    /// Such as `email.2fa.subject`. A new name in the template's group makes a new key.
    pub name: String,
    pub language: Language,
    pub wording: String,
}
