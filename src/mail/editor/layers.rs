//! The stored pieces of several levels, in memory.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::{Level, Origin, TemplateName, scope};
use crate::Result;
use crate::database::{Query, Reader};
use crate::language::Language;
use crate::mail::defaults::{self, TEMPLATES};
use crate::mail::render::{Pieces, Template};
use crate::tenant::Site;

const ORIGINS: [Origin; 4] = [Origin::BuiltIn, Origin::System, Origin::Tenant, Origin::Site];

/// One level's own pieces. Revisions store this as JSON.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Layer {
    pub templates: BTreeMap<String, Template>,
    /// By name, then by language code.
    pub keys: BTreeMap<String, BTreeMap<String, String>>,
}

impl Layer {
    pub fn key(&self, name: &str, language: Language) -> Option<&String> {
        self.keys.get(name)?.get(language.code())
    }

    pub fn set_key(&mut self, name: &str, language: Language, wording: Option<String>) {
        let wordings = self.keys.entry(name.to_owned()).or_default();
        match wording {
            Some(wording) => wordings.insert(language.code().to_owned(), wording),
            None => wordings.remove(language.code()),
        };
        if wordings.is_empty() {
            self.keys.remove(name);
        }
    }

    /// Keeps either what belongs to `name`, or all the rest.
    fn keep(mut self, name: TemplateName, belonging: bool) -> Self {
        let prefix = name.key_prefix();
        self.templates.retain(|template, _| (template == name.0) == belonging);
        self.keys.retain(|key, _| key.starts_with(&prefix) == belonging);
        self
    }
}

/// By scope.
#[derive(Clone)]
pub(super) struct Layers(HashMap<String, Layer>);

impl Layers {
    /// All that an edit at `level` builds on, or can affect.
    pub async fn load(from: &mut Reader, level: &Level) -> Result<Self> {
        let mut built_in = Layer::default();
        for &(name, html, plain) in TEMPLATES {
            let (html, plain) = (html.trim().to_owned(), plain.trim().to_owned());
            built_in.templates.insert(name.to_owned(), Template { html, plain, mjml: None });
        }
        for language in Language::ALL {
            for (name, wording) in defaults::keys(language)? {
                built_in.set_key(&name, language, Some(wording));
            }
        }
        let mut layers = HashMap::from([(scope(Origin::BuiltIn, &level.call.site), built_in)]);

        let edited = |select| {
            Query::across_tenants(select)
                .push(" WHERE edited = 1")
                .filter(" AND (tenant_id IS NULL OR tenant_id = ?)", level.tenant())
                .sql()
        };
        let templates: Vec<(String, String, String, String, Option<String>)> =
            edited("SELECT scope, name, html, plain, mjml FROM mail_templates").all(from).await?;
        for (scope, name, html, plain, mjml) in templates {
            layers.entry(scope).or_default().templates.insert(name, Template { html, plain, mjml });
        }
        let keys: Vec<(String, String, Language, String)> =
            edited("SELECT scope, name, language, wording FROM mail_keys").all(from).await?;
        for (scope, name, language, wording) in keys {
            layers.entry(scope).or_default().set_key(&name, language, Some(wording));
        }
        Ok(Self(layers))
    }

    pub fn has_own(&self, origin: Origin, site: &Site) -> bool {
        self.0.contains_key(&scope(origin, site))
    }

    /// What the level changes of this template and its keys.
    pub fn own(&self, level: &Level, name: TemplateName) -> Layer {
        self.0.get(&level.scope()).cloned().unwrap_or_default().keep(name, true)
    }

    pub fn with_own(mut self, level: &Level, name: TemplateName, own: Layer) -> Self {
        let mut layer = self.0.remove(&level.scope()).unwrap_or_default().keep(name, false);
        layer.templates.extend(own.templates);
        layer.keys.extend(own.keys);
        self.0.insert(level.scope(), layer);
        self
    }

    /// From the built-in level down to this one.
    pub fn chain(&self, level: &Level) -> Vec<(Origin, &Layer)> {
        let origins = ORIGINS.into_iter().filter(|&origin| origin <= level.origin);
        origins
            .filter_map(|origin| Some((origin, self.0.get(&scope(origin, &level.call.site))?)))
            .collect()
    }

    pub fn pieces(&self, level: &Level, language: Language) -> Pieces {
        let mut pieces = Pieces::default();
        for (_, layer) in self.chain(level) {
            pieces.templates.extend(layer.templates.clone());
            let keys = layer
                .keys
                .keys()
                .filter_map(|name| Some((name.clone(), layer.key(name, language)?.clone())));
            pieces.keys.extend(keys);
        }
        pieces
    }
}
