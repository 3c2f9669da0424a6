use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::policy::{self, Kind, PolicyEdit, Setting};
use pforte_core::tenant;

use super::frame::{AdminPage, Save};
use super::{Desk, Page};
use crate::components::{Checkbox, Form, Hidden, SelectField, TextField};
use crate::form::{Goto, INSTANCE_FIELD, Refusal};
use crate::text::t;
use crate::visit::Visit;

/// The form that a setting stands in.
fn section_of(setting: &Setting) -> &str {
    match setting.name.split_once('.') {
        None | Some(("plans", _)) => "accounts",
        Some(("tries", _)) => "guessing",
        Some((section, _)) => section,
    }
}

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let version = tenant::get(&desk.staff).await?.edited.version;
    let settings = policy::settings(&desk.permit()?).await?;
    let flash = desk.visit.flash.clone();
    desk.view(move || {
        let sections = [
            ("accounts", t!("policy-accounts"), t!("policy-accounts-about")),
            ("binding", t!("policy-binding"), t!("policy-binding-about")),
            ("risk", t!("policy-risk"), t!("policy-risk-about")),
            ("lifetimes", t!("policy-lifetimes"), t!("policy-lifetimes-about")),
            ("guessing", t!("policy-guessing"), t!("policy-guessing-about")),
            ("limits", t!("policy-limits"), t!("policy-limits-about")),
        ];
        let forms = sections.map(|(section, title, about)| {
            let own = settings.iter().filter(|setting| section_of(setting) == section).cloned();
            let (switches, others): (Vec<_>, Vec<_>) = own.partition(|setting| setting.kind == Kind::Switch);
            let changed = switches.iter().chain(&others).filter(|setting| setting.value != setting.default).count();
            let is_open = flash.typed(INSTANCE_FIELD).unwrap_or("accounts") == section;
            view! {
                <details class="panel fold" open=is_open>
                    <summary>
                        <h2>{title}</h2>
                        {(changed > 0).then(|| view! { <span class="badge accent">{t!("policy-changed", count = changed)}</span> })}
                    </summary>
                    <p class="hint">{about}</p>
                    <Form action=SavePolicy::PATH instance=section>
                        <Hidden name="version" value=version.to_string() />
                        {switches.into_iter().map(field).collect_view()}
                        <div class="columns">{others.into_iter().map(field).collect_view()}</div>
                        <Save />
                    </Form>
                </details>
            }
        });
        view! { <AdminPage title=t!("admin-policy") lead=t!("policy-lead")>{forms}</AdminPage> }
    })
}

fn field(setting: Setting) -> AnyView {
    let label = setting.describe(Visit::current().language());
    let Setting { name, kind, value, default } = setting;
    match kind {
        Kind::Switch => view! { <Checkbox name label ticked=value == "true" /> }.into_any(),
        Kind::Registration => {
            let options = vec![
                ("open".to_owned(), t!("policy-open")),
                ("invitation_only".to_owned(), t!("policy-invitation-only")),
            ];
            view! { <SelectField name label options selected=value /> }.into_any()
        }
        _ if value == default => view! { <TextField name label value /> }.into_any(),
        _ => view! { <TextField name label value hint=t!("policy-default", value = default) /> }
            .into_any(),
    }
}

#[server(endpoint = "admin/save-policy")]
async fn save_policy() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let (permit, section) = (desk.permit()?, desk.field(INSTANCE_FIELD).unwrap_or_default());
    let shown = policy::settings(&permit)
        .await?
        .into_iter()
        .filter(|setting| section_of(setting) == section);
    let settings = shown.filter_map(|Setting { name, kind, .. }| {
        let typed = if kind == Kind::Switch {
            desk.is_ticked(&name).to_string()
        } else {
            desk.field(&name)?
        };
        Some((name, typed))
    });
    policy::edit(&permit, &PolicyEdit { version: desk.version(), settings: settings.collect() })
        .await?;
    desk.saved()
}
