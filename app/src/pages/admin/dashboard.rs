use leptos::prelude::*;
use pforte_core::access::Permission;
use pforte_core::dashboard::{self, Dashboard, Day};
use pforte_core::language::Language;
use pforte_core::{Error, Result};

use super::frame::{AdminPage, Panel, SECTIONS};
use super::{Desk, Page};
use crate::components::{BarChart, Icon, Series, Shape};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    let Ok(permit) = desk.permit() else {
        let (page, ..) = SECTIONS
            .iter()
            .find(|(_, permission, ..)| desk.may(*permission))
            .ok_or(Error::Forbidden)?;
        return Ok(Page::Redirect(desk.href(page)));
    };
    let figures = dashboard::dashboard(&permit).await?;
    desk.view(move || {
        let language = Visit::current().language();
        let labels: Vec<String> = figures.days.iter().map(|day| day_label(day, language)).collect();
        let series = |name, class, value: fn(&Day) -> i64| Series { name, class, values: figures.days.iter().map(value).collect() };
        let sign_ins = [series(t!("chart-succeeded"), "good", |day| day.sign_ins), series(t!("chart-failed"), "bad", |day| day.failures)];
        let risky = [series(t!("chart-medium"), "odd", |day| day.medium_risk), series(t!("chart-high"), "bad", |day| day.high_risk)];
        view! {
            <AdminPage title=t!("admin-dashboard") lead=t!("dashboard-lead")>
                {figures.places_are_stale.then(|| view! { <p class="callout warning"><Icon shape=Shape::Warning />{t!("dashboard-stale-places")}</p> })}
                <Checklist figures=figures.clone() />
                <Tiles figures />
                <div class="charts">
                    <BarChart title=t!("chart-sign-ins") labels=labels.clone() series=sign_ins />
                    <BarChart title=t!("chart-risky") labels series=risky />
                </div>
            </AdminPage>
        }
    })
}

fn day_label(day: &Day, language: Language) -> String {
    let date = time::OffsetDateTime::from(day.starts_at.0);
    match language {
        Language::English => format!("{} {:.3}", date.day(), date.month().to_string()),
        Language::German => format!("{}.{}.", date.day(), u8::from(date.month())),
    }
}

#[component]
fn Tiles(figures: Dashboard) -> impl IntoView {
    let desk = Desk::current();
    let tile = |label: String,
                count: i64,
                note: Option<String>,
                link: Option<(&str, Permission)>| {
        let content = view! { <span class="hint">{label}</span><strong>{count}</strong>{note.map(|note| view! { <span class="hint">{note}</span> })} };
        match link.filter(|(_, permission)| desk.may(*permission)) {
            Some((page, _)) => {
                view! { <a class="panel" href=desk.href(page)>{content}</a> }.into_any()
            }
            None => view! { <div class="panel">{content}</div> }.into_any(),
        }
    };
    let tiles = [
        tile(
            t!("admin-users"),
            figures.accounts,
            Some(t!("tile-online", count = figures.online)),
            Some(("/admin/users", Permission::ViewUsers)),
        ),
        tile(
            t!("tile-approvals"),
            figures.waiting_approvals,
            None,
            Some(("/admin/sign-ins?show=waiting", Permission::ViewSessions)),
        ),
        tile(
            t!("tile-locked"),
            figures.locked,
            Some(t!("tile-locked-out", count = figures.locked_out)),
            Some(("/admin/users?state=locked", Permission::ViewUsers)),
        ),
        tile(
            t!("tile-mail"),
            figures.mail_waiting,
            Some(t!("tile-mail-failed", count = figures.mail_failed)),
            Some(("/admin/mail", Permission::ManageMail)),
        ),
    ];
    view! { <div class="tiles">{tiles}</div> }
}

/// Shown until all of it is done, to those who can do it.
#[component]
fn Checklist(figures: Dashboard) -> impl IntoView {
    let desk = Desk::current();
    let call = desk.staff.call();
    let is_own = call.is_agency() && desk.may(Permission::ManageAgency);
    let is_branded = call
        .core
        .sites_of(call.tenant())
        .iter()
        .any(|site| site.logo_url.is_some() || site.accent != Default::default());
    let steps = [
        (is_own, figures.sends_mail, t!("checklist-mail"), None),
        (is_own, figures.knows_places, t!("checklist-places"), None),
        (desk.may(Permission::EditSites), is_branded, t!("checklist-look"), Some("/admin/sites")),
        (
            is_own,
            call.core.main_sites().len() > 1,
            t!("checklist-customer"),
            Some("/admin/new-tenant"),
        ),
        (
            desk.may(Permission::InviteUsers),
            figures.staff > 1,
            t!("checklist-colleague"),
            Some("/admin/invitations"),
        ),
        (
            !is_own && desk.may(Permission::ImportUsers),
            figures.accounts > figures.staff,
            t!("checklist-accounts"),
            Some("/admin/import"),
        ),
    ];
    let steps: Vec<_> = steps.into_iter().filter(|(applies, ..)| *applies).collect();
    steps.iter().any(|(_, is_done, ..)| !is_done).then(|| {
        let step = |(_, is_done, text, page): (bool, bool, String, Option<&str>)| {
            let text = match page.filter(|_| !is_done) {
                Some(page) => view! { <a href=desk.href(page)>{text}</a> }.into_any(),
                None => view! { <span>{text}{is_done.then(|| view! { <span class="unseen">" "{t!("checklist-done")}</span> })}</span> }.into_any(),
            };
            view! { <li class:done=is_done><Icon shape=if is_done { Shape::Check } else { Shape::Circle } />{text}</li> }
        };
        let steps = steps.into_iter().map(step).collect_view();
        view! { <Panel title=t!("checklist-title")><ul class="checklist">{steps}</ul></Panel> }
    })
}
