use leptos::prelude::*;
use pforte_core::Result;
use pforte_core::access::Permission;
use pforte_core::audit::{self, Action, CsvExport, Line};
use pforte_core::client::UserAgent;
use serde_json::Value;

use super::frame::{AdminPage, or_any, readable};
use super::{Desk, Page};
use crate::components::{FilterBar, SelectField, Table, TextField, Time, cells};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    let (lines, faults) =
        desk.or_faults(audit::search(&desk.permit()?, &desk.visit.filters()).await)?;
    let (language, download) =
        (desk.visit.language(), desk.visit.address.replacen("/admin/audit", "/admin/audit.csv", 1));
    let kept_for = language.duration(desk.staff.call().policy().lifetimes.audit_log.0);
    desk.view(move || {
        let mut actions: Vec<_> = Action::all().map(|action| (action.to_string(), action.describe(language))).collect();
        actions.sort_by(|one, other| one.1.cmp(&other.1));
        let heads = vec![t!("audit-event"), t!("approve-time"), t!("list-account"), t!("audit-origin")];
        let (has_rows, rows) = (!lines.items.is_empty(), lines.items.into_iter().map(row).collect());
        view! {
            <AdminPage title=t!("admin-audit") lead=t!("audit-lead", lifetime = kept_for)>
                <FilterBar faults>
                    <SelectField name="action" label=t!("audit-event") options=or_any(actions) />
                    <TextField name="account" label=t!("list-account") />
                    <TextField name="admin" label=t!("audit-by-admin") />
                    <TextField name="from" kind="date" label=t!("audit-from") />
                    <TextField name="to" kind="date" label=t!("audit-to") />
                </FilterBar>
                {has_rows.then(|| view! { <div class="tools"><a class="button" download="" href=download>{t!("audit-download")}</a></div> })}
                <Table heads rows empty=t!("list-no-match") next_cursor=lines.next_cursor />
            </AdminPage>
        }
    })
}

pub(in crate::pages) async fn download(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    Ok(Page::AuditFile(Box::new(CsvExport::begin(desk.permit()?, desk.visit.filters()).await?)))
}

fn row(line: Line) -> Vec<AnyView> {
    let desk = Desk::current();
    let language = desk.visit.language();
    let details: Vec<String> = line
        .details
        .as_object()
        .into_iter()
        .flatten()
        .filter_map(|(name, value)| detail(name, value))
        .collect();
    let account = line.account_id.zip(line.account_email.as_ref().map(readable)).map(
        |(id, email)| match desk.may(Permission::ViewUsers) {
            true => {
                view! { <a href=desk.href(&format!("/admin/user?id={id}"))>{email}</a> }.into_any()
            }
            false => email.into_any(),
        },
    );
    let admin = line.actor_id.filter(|&actor| Some(actor) != line.account_id).map(|_| {
        let name = line.actor_email.as_ref().map_or_else(|| t!("admin-the-agency"), readable);
        view! { <span class="hint">{t!("audit-by", admin = name)}</span> }
    });
    let device = line
        .user_agent
        .filter(|agent| !agent.is_empty())
        .map(|agent| UserAgent::new(agent.as_bytes()).describe(language));
    cells![
        view! { {line.action.describe(language)}<span class="hint">{details.join(" · ")}</span> },
        view! { <Time at=line.at.0 /> },
        (account, admin),
        view! { {line.ip}<span class="hint">{device}</span> },
    ]
}

/// What a reader needs. The download has all of it.
fn detail(name: &str, value: &Value) -> Option<String> {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match (name, value) {
        ("device" | "proofs" | "user_agent", _) => None,
        ("place", _) => value
            [if Visit::current().language().code() == "de" { "german" } else { "english" }]
        .as_str()
        .map(str::to_owned),
        ("risk", _) => value["score"]
            .as_u64()
            .filter(|&score| score > 0)
            .map(|score| t!("audit-risk", score = score)),
        (_, Value::Array(items)) => Some(format!(
            "{name}: {}",
            items.iter().map(plain).reduce(|all, one| all + ", " + &one).unwrap_or("–".to_owned())
        )),
        (_, Value::Object(items)) => Some(
            items
                .iter()
                .map(|(name, value)| format!("{name}: {}", plain(value)))
                .collect::<Vec<_>>()
                .join(", "),
        ),
        _ => Some(format!("{name}: {}", plain(value))),
    }
}
