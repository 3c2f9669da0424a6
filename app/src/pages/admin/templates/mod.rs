//! Mail templates. `?level=` is `system`, `tenant` or a site's id.

pub(in crate::pages) mod edit;
mod history;
pub(in crate::pages) mod preview;

use leptos::prelude::*;
use pforte_core::Result;
use pforte_core::access::{Permit, can};
use pforte_core::mail::editor::{self, Level, Origin, Summary};

use super::frame::AdminPage;
use super::{Desk, Page};
use crate::components::{Table, cells};
use crate::text::t;
use crate::visit::Visit;

impl Desk {
    fn editor(&self) -> Result<(Permit<can::EditTemplates>, Level)> {
        let permit = self.permit()?;
        let level = Level::parse(&permit, self.field("level").as_deref())?;
        Ok((permit, level))
    }

    fn level(&self) -> String {
        self.field("level").filter(|level| !level.is_empty()).unwrap_or_else(|| "tenant".to_owned())
    }
}

pub(in crate::pages) async fn page(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    let (_, level) = desk.editor()?;
    let templates = editor::list(&level).await?;
    desk.view(move || {
        let desk = Desk::current();
        let row = |Summary { name, origin, keys_origin }| {
            let href = desk.href(&format!(
                "/admin/template?name={}&level={}",
                name.as_str(),
                desk.level()
            ));
            cells![
                view! { <a href=href>{name.describe(desk.visit.language())}</a> },
                origin_badge(keys_origin, level.origin()),
                origin_badge(origin, level.origin()),
            ]
        };
        let rows = templates.into_iter().map(row).collect();
        let heads = vec![t!("templates-mail"), t!("templates-wording"), t!("templates-template")];
        view! {
            <AdminPage title=t!("admin-templates") lead=t!("templates-lead")>
                <Levels />
                <Table heads rows empty=String::new() />
            </AdminPage>
        }
    })
}

/// This page at each level.
#[component]
fn Levels() -> impl IntoView {
    let desk = Desk::current();
    let call = desk.staff.call();
    let wide = [
        ("system", t!("templates-all-customers")),
        ("tenant", t!("templates-tenant", name = &call.site.tenant_name)),
    ];
    let sites = call
        .core
        .sites_of(call.tenant())
        .into_iter()
        .map(|site| (site.id.to_string(), t!("templates-site", name = &site.name)));
    let tab = |(level, label): (String, String)| {
        view! { <a href=desk.visit.with_query("level", &level) aria-current=(level == desk.level()).then_some("true")>{label}</a> }
    };
    let tabs = wide
        .into_iter()
        .map(|(level, label)| (level.to_owned(), label))
        .chain(sites)
        .map(tab)
        .collect_view();
    view! { <div class="tabs">{tabs}</div> }
}

fn origin_text(origin: Origin, edited: Origin) -> String {
    match origin {
        _ if origin == edited => t!("templates-from-here"),
        Origin::BuiltIn => t!("templates-from-built-in"),
        Origin::System => t!("templates-from-system"),
        Origin::Tenant | Origin::Site => t!("templates-from-tenant"),
    }
}

fn origin_badge(origin: Origin, edited: Origin) -> AnyView {
    let class = match origin {
        _ if origin == edited => "badge accent",
        Origin::BuiltIn => "hint",
        _ => "badge",
    };
    view! { <span class=class>{origin_text(origin, edited)}</span> }.into_any()
}
