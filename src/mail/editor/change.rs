use super::check::refuse_new_faults;
use super::layers::{Layer, Layers};
use super::{Edit, Editor, Level, Origin, TEMPLATE_LIMIT_KIB, TemplateName, mjml};
use crate::audit::Action;
use crate::database::{Json, Reader, Sql, Tx};
use crate::edit::check_version;
use crate::error::Fault;
use crate::language::Language;
use crate::mail::render::Template;
use crate::mail::{TemplateFault, Unrenderable, defaults};
use crate::{Error, Result};

const LONGEST_KEY_NAME: usize = 100;
const LONGEST_WORDING: usize = 10_000;
const KEPT_REVISIONS: i64 = 50;

/// An [`Edit`] that has been read and compiled.
pub(super) struct Draft {
    /// HTML, and the MJML that it came from.
    markup: Option<(String, Option<String>)>,
    plain: Option<String>,
    keys: Vec<(String, Language, String)>,
}

impl Draft {
    pub async fn read(name: TemplateName, edit: &Edit) -> Result<Self> {
        let part = |typed: &Option<String>, field| {
            typed.as_deref().map(|text| tidy(text, field)).transpose()
        };
        let fault =
            |cause| TemplateFault { cause, template: name.0.to_owned(), language: None, at: None };
        let texts = [&edit.mjml, &edit.html, &edit.text].into_iter().flatten();
        if let Some(start) =
            texts.chain(edit.keys.iter().map(|key| &key.wording)).find_map(|text| unclosed(text))
        {
            return Err(fault(Unrenderable::Unclosed(start)).into());
        }
        let markup = match (part(&edit.mjml, "mjml")?, part(&edit.html, "html")?) {
            (Some(source), _) if !source.is_empty() => {
                let compiled = mjml::compile(&source, name.0 == "layout").await;
                Some((compiled.map_err(fault)?, Some(source)))
            }
            (blank, html) => html.or(blank).map(|html| (html, None)),
        };
        let mut keys = Vec::new();
        for key in &edit.keys {
            let is_plain =
                |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || matches!(c, '_' | '.');
            let rest = key.name.strip_prefix(&name.key_prefix()).unwrap_or_default();
            if rest.is_empty() || !rest.chars().all(is_plain) || key.name.len() > LONGEST_KEY_NAME {
                return Err(Fault::KeyNameMalformed.at("keys"));
            }
            let field = format!("{}.{}", key.language.code(), key.name);
            let wording = tidy(&key.wording, &field)?;
            if wording.chars().count() > LONGEST_WORDING {
                return Err(Fault::TextTooLong.at(&field));
            }
            keys.push((key.name.clone(), key.language, wording));
        }
        Ok(Self { markup, plain: part(&edit.text, "text")?, keys })
    }

    /// What the level would change of this template afterwards.
    pub fn applied(self, layers: &Layers, level: &Level, name: TemplateName) -> Layer {
        let mut own = layers.own(level, name);
        let without_own = layers.clone().with_own(level, name, Layer::default());
        for language in Language::ALL {
            let inherited = without_own.pieces(level, language).keys;
            for (key, _, wording) in self.keys.iter().filter(|(_, of, _)| *of == language) {
                let differs = !wording.is_empty() && inherited.get(key) != Some(wording);
                own.set_key(key, language, differs.then(|| wording.clone()));
            }
        }
        let inherited = without_own
            .pieces(level, Language::English)
            .templates
            .remove(name.0)
            .unwrap_or_default();
        let now = own.templates.remove(name.0).unwrap_or_else(|| inherited.clone());
        let (html, mjml) = match self.markup {
            Some((html, _)) if html.is_empty() => (inherited.html.clone(), inherited.mjml.clone()),
            typed => typed.unwrap_or((now.html, now.mjml)),
        };
        let plain = Some(self.plain.unwrap_or(now.plain)).filter(|plain| !plain.is_empty());
        let template =
            Template { html, mjml, plain: plain.unwrap_or_else(|| inherited.plain.clone()) };
        if template != inherited {
            own.templates.insert(name.0.to_owned(), template);
        }
        own
    }
}

/// The start of a last placeholder that would be mailed as it stands.
fn unclosed(text: &str) -> Option<String> {
    let rest = &text[text.rfind("{{")?..];
    (!rest.contains("}}")).then(|| rest.chars().take_while(|c| !c.is_control()).take(40).collect())
}

fn tidy(typed: &str, field: &str) -> Result<String> {
    let text = crate::edit::paragraphs(typed).map_err(|fault| fault.at(field))?;
    let fits = text.len() <= TEMPLATE_LIMIT_KIB as usize * 1024;
    fits.then_some(text).ok_or(Error::TooLarge { limit_kib: TEMPLATE_LIMIT_KIB })
}

pub async fn save(editor: &Editor, level: &Level, name: TemplateName, edit: &Edit) -> Result<()> {
    let draft = Draft::read(name, edit).await?;
    replace(editor, level, name, edit.version, |layers| draft.applied(layers, level, name)).await
}

/// Inherits the template and all its keys again.
pub async fn reset(
    editor: &Editor,
    level: &Level,
    name: TemplateName,
    seen: Option<i64>,
) -> Result<()> {
    replace(editor, level, name, seen, |_| Layer::default()).await
}

/// Saves an earlier version as the newest.
pub async fn restore(
    editor: &Editor,
    level: &Level,
    name: TemplateName,
    earlier: i64,
    seen: Option<i64>,
) -> Result<()> {
    let select = revisions(
        level,
        name,
        "SELECT pieces FROM mail_revisions WHERE scope = $1 AND name = $2 AND version = $3",
    );
    let found = select.bind(earlier).optional(&mut level.call.reader()).await?;
    let (Json(own),): (Json<Layer>,) = found.ok_or(Error::NotFound)?;
    replace(editor, level, name, seen, |_| own).await
}

/// Binds the level as `$1` and the name as `$2`.
pub(super) fn revisions(level: &Level, name: TemplateName, text: &'static str) -> Sql {
    Sql::across_tenants(text).bind(level.scope()).bind(name.0)
}

pub(super) async fn version(from: &mut Reader, level: &Level, name: TemplateName) -> Result<i64> {
    let select =
        "SELECT COALESCE(MAX(version), 0) FROM mail_revisions WHERE scope = $1 AND name = $2";
    Ok(revisions(level, name, select).one::<(i64,)>(from).await?.0)
}

async fn replace(
    editor: &Editor,
    level: &Level,
    name: TemplateName,
    seen: Option<i64>,
    own_from: impl FnOnce(&Layers) -> Layer,
) -> Result<()> {
    let (call, mut tx) = (&level.call, editor.begin().await?);
    tx.lock(defaults::LOCK).await?;
    let version = version(&mut tx, level, name).await?;
    check_version(version, seen)?;
    let before = Layers::load(&mut tx, level).await?;
    let own = own_from(&before);
    if own == before.own(level, name) {
        return Ok(());
    }
    refuse_new_faults(&before, &before.clone().with_own(level, name, own.clone()), level, name)?;

    store(editor, &mut tx, level, name, &own).await?;
    let insert = "INSERT INTO mail_revisions (scope, name, version, tenant_id, pieces, created_at, created_by)
         VALUES ($1, $2, $3, $4, $5, $6, $7)";
    revisions(level, name, insert)
        .bind(version + 1)
        .bind(level.tenant())
        .bind(Json(own))
        .bind(call.now())
        .bind(editor.id())
        .run(&mut tx)
        .await?;
    let delete = "DELETE FROM mail_revisions WHERE scope = $1 AND name = $2 AND version <= $3";
    revisions(level, name, delete).bind(version + 1 - KEPT_REVISIONS).run(&mut tx).await?;

    let entry = editor
        .did(Action::TemplateChanged, None)
        .detail("template", name)
        .detail("level", level.origin);
    match level.origin {
        Origin::Site => entry.on(call.site.id).write(call, &mut tx).await?,
        Origin::Tenant => entry.write(call, &mut tx).await?,
        Origin::System | Origin::BuiltIn => entry.write(editor.home_call(), &mut tx).await?,
    }
    tx.commit().await
}

async fn store(
    editor: &Editor,
    tx: &mut Tx,
    level: &Level,
    name: TemplateName,
    own: &Layer,
) -> Result<()> {
    let at_level = |text| Sql::across_tenants(text).bind(level.scope());
    let stamped =
        |text| at_level(text).bind(level.tenant()).bind(level.call.now()).bind(editor.id());
    at_level("DELETE FROM mail_templates WHERE scope = $1 AND name = $2")
        .bind(name.0)
        .run(tx)
        .await?;
    at_level("DELETE FROM mail_keys WHERE scope = $1 AND SUBSTR(name, 1, LENGTH($2)) = $2")
        .bind(name.key_prefix())
        .run(tx)
        .await?;
    for (name, template) in &own.templates {
        stamped(
            "INSERT INTO mail_templates (scope, tenant_id, created_at, created_by, updated_at, updated_by, name, html, plain, mjml)
             VALUES ($1, $2, $3, $4, $3, $4, $5, $6, $7, $8)",
        )
        .bind(name).bind(&template.html).bind(&template.plain).bind(&template.mjml).run(tx).await?;
    }
    for (name, wordings) in &own.keys {
        for (language, wording) in wordings {
            stamped(
                "INSERT INTO mail_keys (scope, tenant_id, created_at, created_by, updated_at, updated_by, name, language, wording)
                 VALUES ($1, $2, $3, $4, $3, $4, $5, $6, $7)",
            )
            .bind(name).bind(language).bind(wording).run(tx).await?;
        }
    }
    if level.origin == Origin::System {
        defaults::fill_in(tx, level.call.now()).await?;
    }
    Ok(())
}
