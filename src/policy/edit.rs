//! A tenant's policy as a flat list of settings, each a line of text.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use super::{Policy, Span, merge};
use crate::access::{Permit, can};
use crate::audit::Action;
use crate::database::{Json, Reader, Sql};
use crate::error::{Fault, Faults};
use crate::language::Language;
use crate::{Result, tenant};

/// The installation's own.
const FIXED: [&str; 2] = ["lifetimes.signing_key", "lifetimes.retired_signing_key"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = SettingKind)]
pub enum Kind {
    /// `true` or `false`.
    Switch,
    Number,
    /// Like `5m`, `24h` or `7d`.
    Time,
    /// Like `0, 60, 120`, or `off`.
    Numbers,
    /// Like `5/1m, 10/15m`, or `off`.
    Rates,
    /// `open` or `invitation_only`.
    Registration,
}

#[derive(Clone, Debug, Serialize, ToSchema)]
pub struct Setting {
    /// Like `lifetimes.session`.
    pub name: String,
    pub kind: Kind,
    pub value: String,
    /// The installation's.
    pub default: String,
}

impl Setting {
    pub fn describe(&self, language: Language) -> String {
        language.name_of("policy", self.name.replace('.', "-"))
    }
}

#[derive(Deserialize, ToSchema)]
pub struct PolicyEdit {
    /// The tenant's.
    pub version: Option<i64>,
    /// By name. An empty value goes back to the installation's.
    pub settings: BTreeMap<String, String>,
}

pub async fn settings(permit: &Permit<can::EditPolicy>) -> Result<Vec<Setting>> {
    let default = permit.call.core.default_policy();
    let mut current = json!(default);
    merge(&mut current, changes(permit, &mut permit.call.reader()).await?);
    Ok(flatten(default, &current))
}

/// Only what differs from the installation's policy is stored, so the rest follows that.
pub async fn edit(permit: &Permit<can::EditPolicy>, typed: &PolicyEdit) -> Result<Vec<Setting>> {
    let default = permit.call.core.default_policy();
    let known = flatten(default, &json!(default));
    let mut tx = tenant::begin_edit(permit, typed.version).await?;
    let (before, mut faults, mut altered) =
        (changes(permit, &mut tx).await?, Faults::default(), BTreeMap::new());
    let mut after = before.clone();
    for (name, text) in &typed.settings {
        let setting = known
            .iter()
            .find(|setting| setting.name == *name)
            .ok_or_else(|| Fault::NotAChoice.at(name))?;
        let text = Some(text.trim()).filter(|text| !text.is_empty()).unwrap_or(&setting.default);
        let fits = |value: &Value| default.with(nested(name, value.clone())).is_ok();
        let Some(value) =
            faults.check(name, setting.kind.read(text).filter(fits).ok_or(setting.kind.fault()))
        else {
            continue;
        };
        let shown = setting.kind.show(&value);
        if shown != setting.default
            && Span::deserialize(&value).is_ok_and(|span| span.0 < shortest(name))
        {
            return Err(Fault::SpanTooShort.at(name));
        }
        if shown == setting.default {
            let (section, key) = name
                .rsplit_once('.')
                .map_or((String::new(), &name[..]), |(section, key)| (pointer(section), key));
            after
                .pointer_mut(&section)
                .and_then(Value::as_object_mut)
                .map(|section| section.remove(key));
        } else {
            merge(&mut after, nested(name, value));
        }
        if after.pointer(&pointer(name)) != before.pointer(&pointer(name)) {
            altered.insert(name, shown);
        }
    }
    faults.into_result()?;
    let risk = default.with(after.clone()).map_err(crate::Error::internal)?.risk;
    if risk.medium_from > risk.high_from {
        return Err(Fault::ThresholdsReversed.at("risk.high_from"));
    }
    Sql::across_tenants("UPDATE tenants SET policy = $2 WHERE id = $1")
        .bind(permit.tenant())
        .bind(Json(after))
        .run(&mut tx)
        .await?;
    tenant::finish_edit(permit, tx, permit.did(Action::PolicyChanged, None).detail("to", altered))
        .await?;
    settings(permit).await
}

/// A slip must not lock out everyone who could undo it, nor wipe the audit log.
fn shortest(name: &str) -> Duration {
    match name {
        "lifetimes.audit_log" => 30 * crate::calendar::DAY,
        "lifetimes.refresh_grace" | "lifetimes.clock_leeway" => Duration::ZERO,
        _ => Duration::from_mins(1),
    }
}

async fn changes(permit: &Permit<can::EditPolicy>, from: &mut Reader) -> Result<Value> {
    let select =
        Sql::across_tenants("SELECT policy FROM tenants WHERE id = $1").bind(permit.tenant());
    Ok(select.one::<(Json<Value>,)>(from).await?.0.0)
}

pub(super) fn flatten(default: &Policy, current: &Value) -> Vec<Setting> {
    let mut leaves = Vec::new();
    for (section, value) in json!(default).as_object().into_iter().flatten() {
        match value.as_object() {
            Some(values) => leaves.extend(
                values.iter().map(|(key, value)| (format!("{section}.{key}"), value.clone())),
            ),
            None => leaves.push((section.clone(), value.clone())),
        }
    }
    leaves.retain(|(name, _)| !FIXED.contains(&name.as_str()));
    let setting = |(name, default): (String, Value)| {
        let kind = Kind::of(&name, &default);
        let value = kind.show(current.pointer(&pointer(&name)).unwrap_or(&default));
        Setting { name, kind, value, default: kind.show(&default) }
    };
    leaves.into_iter().map(setting).collect()
}

fn pointer(name: &str) -> String {
    format!("/{}", name.replace('.', "/"))
}

fn nested(name: &str, value: Value) -> Value {
    name.rsplit('.').fold(value, |inner, key| json!({ key: inner }))
}

impl Kind {
    fn of(name: &str, value: &Value) -> Self {
        match value {
            Value::Bool(_) => Self::Switch,
            Value::Number(_) => Self::Number,
            Value::Array(_) if name.starts_with("limits.") => Self::Rates,
            Value::Array(_) => Self::Numbers,
            _ if name == "registration" => Self::Registration,
            _ => Self::Time,
        }
    }

    fn show(self, value: &Value) -> String {
        let time = |value: &Value| {
            Span::deserialize(value).map(|span| span.to_string()).unwrap_or_default()
        };
        match (self, value) {
            (Self::Time, _) => time(value),
            (_, Value::Array(items)) if items.is_empty() => "off".to_owned(),
            (_, Value::Array(items)) => {
                let item = |item: &Value| {
                    if self == Self::Rates {
                        format!("{}/{}", item["max"], time(&item["per"]))
                    } else {
                        item.to_string()
                    }
                };
                items.iter().map(item).collect::<Vec<_>>().join(", ")
            }
            (_, Value::String(text)) => text.clone(),
            _ => value.to_string(),
        }
    }

    fn read(self, text: &str) -> Option<Value> {
        let number = |text: &str| text.trim().parse::<u32>().ok();
        let items =
            text.split(',').take(if text.eq_ignore_ascii_case("off") { 0 } else { usize::MAX });
        Some(match self {
            Self::Switch => json!(text.parse::<bool>().ok()?),
            Self::Number => json!(number(text)?),
            Self::Time => json!(Span::parse(text).ok()?),
            Self::Registration => json!(text),
            Self::Numbers => {
                json!(items.map(number).collect::<Option<Vec<_>>>().filter(|all| all.len() <= 100)?)
            }
            Self::Rates => {
                let rate = |item: &str| {
                    let (max, per) = item.split_once('/')?;
                    Some(json!({ "max": number(max)?, "per": Span::parse(per).ok()? }))
                };
                json!(items.map(rate).collect::<Option<Vec<_>>>().filter(|all| all.len() <= 5)?)
            }
        })
    }

    fn fault(self) -> Fault {
        match self {
            Self::Switch | Self::Registration => Fault::NotAChoice,
            Self::Number | Self::Numbers => Fault::NumberMalformed,
            Self::Time => Fault::SpanMalformed,
            Self::Rates => Fault::RatesMalformed,
        }
    }
}
