use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use super::change::{revisions, version};
use super::check::sample_values;
use super::layers::{Layer, Layers};
use super::{Level, Origin, TemplateName};
use crate::calendar::Moment;
use crate::database::Json;
use crate::id::AccountId;
use crate::language::Language;
use crate::{Error, Result};

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = TemplateSummary)]
pub struct Summary {
    pub name: TemplateName,
    /// Of the template.
    pub origin: Origin,
    /// Of its most specific key.
    pub keys_origin: Origin,
}

/// A template and its keys, as they are in force at one level.
#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Template)]
pub struct Sheet {
    pub name: TemplateName,
    /// 0 until this level saves it for the first time.
    pub version: i64,
    pub origin: Origin,
    pub html: String,
    /// What `html` was compiled from.
    pub mjml: Option<String>,
    pub text: String,
    pub keys: Vec<Key>,
    pub values: Vec<Value>,
    /// Newest first.
    pub history: Vec<Revision>,
}

#[derive(Serialize, ToSchema)]
#[schema(as = TemplateKey)]
pub struct Key {
    pub name: String,
    pub language: Language,
    pub wording: String,
    pub origin: Origin,
}

/// A placeholder on offer.
#[derive(Serialize, ToSchema)]
#[schema(as = TemplateValue)]
pub struct Value {
    pub name: String,
    pub example: String,
}

#[derive(Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = TemplateRevision)]
pub struct Revision {
    pub version: i64,
    pub created_at: Moment,
    pub created_by: Option<AccountId>,
    pub has_own_template: bool,
    pub own_keys: Vec<String>,
}

pub async fn list(level: &Level) -> Result<Vec<Summary>> {
    let layers = Layers::load(&mut level.call.reader(), level).await?;
    let chain = layers.chain(level);
    let last_with = |has: &dyn Fn(&Layer) -> bool| {
        chain.iter().rfind(|(_, layer)| has(layer)).map_or(Origin::BuiltIn, |(origin, _)| *origin)
    };
    let summary = |name: TemplateName| {
        let prefix = name.key_prefix();
        Summary {
            name,
            origin: last_with(&|layer| layer.templates.contains_key(name.0)),
            keys_origin: last_with(&|layer| layer.keys.keys().any(|key| key.starts_with(&prefix))),
        }
    };
    Ok(TemplateName::all().map(summary).collect())
}

/// The examples of its values are in `language`.
pub async fn open(level: &Level, name: TemplateName, language: Language) -> Result<Sheet> {
    let reader = &mut level.call.reader();
    // First, so that a save in between is a conflict and not overwritten.
    let version = version(reader, level, name).await?;
    let layers = Layers::load(reader, level).await?;
    let (mut template, mut keys, prefix) = (None, BTreeMap::new(), name.key_prefix());
    for (origin, layer) in layers.chain(level) {
        template = layer.templates.get(name.0).map(|own| (origin, own.clone())).or(template);
        for key in layer.keys.keys().filter(|key| key.starts_with(&prefix)) {
            for (place, language) in Language::ALL.into_iter().enumerate() {
                let Some(wording) = layer.key(key, language).cloned() else { continue };
                let order = (!key.ends_with(".subject"), key.clone(), place);
                keys.insert(order, Key { name: key.clone(), language, wording, origin });
            }
        }
    }
    let (origin, template) = template.ok_or(Error::NotFound)?;

    let samples = sample_values(&level.call, None, language)?;
    let values = samples
        .iter()
        .filter(|(kind, _)| *kind == name.shown_in())
        .flat_map(|(_, values)| values.iter());
    let values = values
        .map(|(name, example)| Value {
            name: format!("custom.{name}"),
            example: example.to_owned(),
        })
        .collect();

    let select = "SELECT version, created_at, created_by, pieces FROM mail_revisions
         WHERE scope = $1 AND name = $2 ORDER BY version DESC";
    let history: Vec<(i64, Moment, Option<AccountId>, Json<Layer>)> =
        revisions(level, name, select).all(reader).await?;
    let history =
        history.into_iter().map(|(version, created_at, created_by, Json(own))| Revision {
            version,
            created_at,
            created_by,
            has_own_template: !own.templates.is_empty(),
            own_keys: own.keys.into_keys().collect(),
        });
    Ok(Sheet {
        name,
        version,
        origin,
        html: template.html,
        mjml: template.mjml,
        text: template.plain,
        keys: keys.into_values().collect(),
        values,
        history: history.collect(),
    })
}
