//! The three-level lookup: a site's own piece wins over its tenant's, and that over the system's.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use crate::Result;
use crate::database::{Reader, Sql};
use crate::language::Language;
use crate::tenant::Site;

#[derive(Default)]
pub(in crate::mail) struct Pieces {
    pub templates: HashMap<String, Template>,
    pub keys: BTreeMap<String, String>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::mail) struct Template {
    pub html: String,
    pub plain: String,
    /// What `html` was compiled from. Only the editor loads it.
    pub mjml: Option<String>,
}

impl Pieces {
    pub async fn load(
        from: &mut Reader,
        site: &Site,
        kind: &str,
        language: Language,
    ) -> Result<Self> {
        // Both are ordered from general to specific, so that a later row replaces an earlier one.
        let templates: Vec<(String, String, String)> = Sql::of_tenant(
            site.tenant_id,
            "SELECT name, html, plain FROM mail_templates
             WHERE scope IN ('system', $1, $2) AND (tenant_id IS NULL OR tenant_id = $1)
               AND name IN ('layout', 'signature', $3)
             ORDER BY scope = $2, scope = $1",
        )
        .bind(site.id)
        .bind(kind)
        .all(from)
        .await?;
        let keys: Vec<(String, String)> = Sql::of_tenant(
            site.tenant_id,
            "SELECT name, wording FROM mail_keys
             WHERE scope IN ('system', $1, $2) AND (tenant_id IS NULL OR tenant_id = $1)
               AND language = $3
             ORDER BY scope = $2, scope = $1",
        )
        .bind(site.id)
        .bind(language)
        .all(from)
        .await?;
        let templates = templates
            .into_iter()
            .map(|(name, html, plain)| (name, Template { html, plain, mjml: None }));
        Ok(Self { templates: templates.collect(), keys: keys.into_iter().collect() })
    }
}
