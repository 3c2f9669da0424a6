use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::language::Language;
use pforte_core::mail::editor::{self, Edit, Key, KeyEdit, Origin, Sheet, TemplateName, Value};

use super::history::History;
use super::preview::Previews;
use super::{Levels, origin_text};
use crate::components::{Form, Hidden, SelectField, TextArea, TextField};
use crate::form::{Goto, Refusal};
use crate::pages::Page;
use crate::pages::admin::Desk;
use crate::pages::admin::frame::{AdminPage, Panel, Save};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let (_, level) = desk.editor()?;
    let Sheet { name, version, origin, html, mjml, text, keys, values, history } =
        editor::open(&level, desk.id("name")?, desk.visit.language()).await?;
    let people = desk
        .staff
        .people(history.iter().filter_map(|revision| revision.created_by).collect::<Vec<_>>())
        .await?;
    let edited = level.origin();
    let has_own = origin == edited || keys.iter().any(|key| key.origin == edited);
    desk.view(move || {
        let formats = [("html", "HTML"), ("mjml", "MJML")].map(|(value, text)| (value.to_owned(), text.to_owned())).to_vec();
        let format = if mjml.is_some() { "mjml" } else { "html" };
        view! {
            <AdminPage title=name.describe(Visit::current().language()) lead=t!("template-lead")>
                <Levels />
                <Form action=SaveTemplate::PATH upload=true>
                    <Which name version />
                    <div class="editor">
                        <div class="stack">
                            <Wording name keys edited />
                            <Panel title=t!("templates-template") about=origin_text(origin, edited)>
                                <SelectField name="format" label=t!("template-format") options=formats selected=format />
                                <TextArea name="source" label=t!("template-source") value=mjml.unwrap_or(html) rows=12 />
                                <TextArea name="text" label=t!("mailbox-text-part") value=text rows=8 />
                            </Panel>
                            <Values values />
                            <Save />
                        </div>
                        <Previews name />
                    </div>
                </Form>
                <History name version history people has_own />
            </AdminPage>
        }
    })
}

/// What a form is about.
#[component]
pub(super) fn Which(name: TemplateName, version: i64) -> impl IntoView {
    view! {
        <Hidden name="name" value=name.as_str() />
        <Hidden name="level" value=Desk::current().level() />
        <Hidden name="version" value=version.to_string() />
    }
}

#[component]
fn Wording(name: TemplateName, keys: Vec<Key>, edited: Origin) -> impl IntoView {
    let field = |key: &Key| {
        let rows = key.wording.len().div_ceil(48).clamp(1, 8);
        let label = format!("{} · {}", key.language.own_name(), origin_text(key.origin, edited));
        view! { <TextArea name=format!("{}.{}", key.language.code(), key.name) label value=key.wording.clone() rows prose=true /> }
    };
    let group = |keys: &[Key]| {
        view! { <fieldset class="key"><legend><code>{keys[0].name.clone()}</code></legend>{keys.iter().map(field).collect_view()}</fieldset> }
    };
    let groups = keys.chunk_by(|one, other| one.name == other.name).map(group).collect_view();
    view! {
        <Panel title=t!("templates-wording") about=t!("template-wording-about")>{groups}<NewKey name /></Panel>
    }
}

#[component]
fn NewKey(name: TemplateName) -> impl IntoView {
    let is_begun = crate::components::typed_again("newKey").is_some_and(|typed| !typed.is_empty());
    let wordings = Language::ALL.map(|language| {
        view! { <TextArea name=format!("new.{}", language.code()) label=language.own_name().to_owned() value=String::new() rows=2 prose=true /> }
    });
    view! {
        <details open=is_begun>
            <summary>{t!("template-new-key")}</summary>
            <div class="stack">
                <TextField name="newKey" label=t!("template-key-name") hint=t!("template-key-name-hint", prefix = name.key_prefix()) />
                {wordings}
            </div>
        </details>
    }
}

#[component]
fn Values(values: Vec<Value>) -> impl IntoView {
    let line = |Value { name, example }| view! { <dt><code>{format!("{{{{ {name} }}}}")}</code></dt><dd>{example}</dd> };
    let lines = values.into_iter().map(line).collect_view();
    view! { <details class="panel fold"><summary><h2>{t!("template-values")}</h2></summary><dl class="values">{lines}</dl></details> }
}

/// The form as it was posted. A field that it lacks is no change.
pub(super) fn read(desk: &Desk, name: TemplateName) -> Edit {
    let posted = |name| desk.visit.posted(name).map(str::to_owned);
    let prefix = name.key_prefix();
    let new_key =
        posted("newKey").map(|typed| typed.trim().to_owned()).filter(|typed| !typed.is_empty());
    let new_key = new_key
        .map(|typed| if typed.starts_with(&prefix) { typed } else { format!("{prefix}{typed}") });
    let key = |(field, wording): &(String, String)| {
        let (name, code) = match field.split_once('.')? {
            ("new", code) => (new_key.clone()?, code),
            (code, name) => (name.to_owned(), code),
        };
        Some(KeyEdit { name, language: Language::from_tag(code)?, wording: wording.clone() })
    };
    let keys = desk.visit.all_posted().iter().filter_map(key).collect();
    let (mjml, html) = match posted("format").as_deref() {
        Some("mjml") => (posted("source"), None),
        _ => (None, posted("source")),
    };
    Edit { version: desk.version(), html, mjml, text: posted("text"), keys }
}

#[server(endpoint = "admin/save-template")]
pub async fn save_template() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let ((permit, level), name) = (desk.editor()?, desk.id("name")?);
    let saved = editor::save(&permit, &level, name, &read(&desk, name)).await;
    saved.map_err(|error| {
        error.renaming("html", "source").renaming("mjml", "source").renaming("keys", "newKey")
    })?;
    desk.saved()
}
