//! The frame around every admin page, and the parts that several of them use.

use leptos::prelude::*;
use pforte_core::access::{People, Permission, Role};
use pforte_core::account::{Account, State};
use pforte_core::clock::Timestamp;
use pforte_core::edit::Edited;
use pforte_core::id::AccountId;

use super::Desk;
use crate::components::{Icon, NavigationLink, Shape, SidePage, Time};
use crate::text::t;
use crate::visit::Visit;

/// Each with the permission that it needs, and the page that belongs under it.
pub(super) const SECTIONS: [(&str, Permission, Shape, &str); 14] = [
    ("/admin", Permission::ViewUsers, Shape::Chart, ""),
    ("/admin/users", Permission::ViewUsers, Shape::Person, "/admin/user"),
    ("/admin/invitations", Permission::InviteUsers, Shape::Envelope, ""),
    ("/admin/sign-ins", Permission::ViewSessions, Shape::Shield, ""),
    ("/admin/devices", Permission::ViewSessions, Shape::Computer, ""),
    ("/admin/audit", Permission::ViewAudit, Shape::Clock, ""),
    ("/admin/inbox", Permission::ManageMail, Shape::Tray, ""),
    ("/admin/mail", Permission::ManageMail, Shape::Send, ""),
    ("/admin/templates", Permission::EditTemplates, Shape::Pencil, "/admin/template"),
    ("/admin/plans", Permission::ManagePlans, Shape::Card, ""),
    ("/admin/sites", Permission::EditSites, Shape::Globe, "/admin/site"),
    ("/admin/policy", Permission::EditPolicy, Shape::Sliders, ""),
    ("/admin/import", Permission::ImportUsers, Shape::Upload, ""),
    ("/admin/tenants", Permission::ManageTenants, Shape::Building, "/admin/new-tenant"),
];

#[component]
pub(super) fn AdminPage(title: String, lead: String, children: Children) -> impl IntoView {
    let desk = Desk::current();
    let labels = [
        t!("admin-dashboard"),
        t!("admin-users"),
        t!("admin-invitations"),
        t!("admin-sign-ins"),
        t!("devices-title"),
        t!("admin-audit"),
        t!("admin-inbox"),
        t!("admin-mail"),
        t!("admin-templates"),
        t!("admin-plans"),
        t!("admin-sites"),
        t!("admin-policy"),
        t!("admin-import"),
        t!("admin-tenants"),
    ];
    let links =
        SECTIONS.into_iter().zip(labels).filter(|((_, permission, ..), _)| desk.may(*permission));
    let links = links.map(|((page, _, shape, also), label)| view! { <NavigationLink href=desk.href(page) also shape label /> }).collect_view();
    let name = desk.staff.call().site.tenant_name.clone();
    let switch = desk
        .may(Permission::ManageTenants)
        .then(|| view! { <a href=desk.href("/admin/tenants")>{t!("admin-switch")}</a> });
    let navigation = view! {
        <aside class="side">
            <p class="tenant"><strong>{name}</strong>{switch}</p>
            <button class="button menu" popovertarget="menu"><Icon shape=Shape::Menu />{t!("admin-menu")}</button>
            <nav id="menu" popover="auto" aria-label=t!("admin-navigation")>
                {links}
                <NavigationLink href="/account" shape=Shape::Back label=t!("admin-own-account") />
            </nav>
        </aside>
    };
    view! { <SidePage title lead class="account-page admin-page" navigation=navigation.into_any()>{children()}</SidePage> }
}

#[component]
pub(super) fn Panel(
    title: String,
    #[prop(optional)] about: Option<String>,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="panel">
            <div><h2>{title}</h2>{about.map(|about| view! { <p class="hint">{about}</p> })}</div>
            {children()}
        </section>
    }
    .into_any()
}

#[component]
pub(super) fn Save() -> impl IntoView {
    view! { <div class="actions"><button class="button primary">{t!("save")}</button></div> }
}

/// Links that each set `show` in the URL. The first is the default.
#[component]
pub(super) fn Tabs(tabs: Vec<(&'static str, String)>) -> impl IntoView {
    let desk = Desk::current();
    let shown = desk.visit.query("show").unwrap_or_else(|| tabs[0].0.to_owned());
    let tab = |(value, label): (&str, String)| {
        let href = desk.href(&format!("{}?show={value}", desk.visit.path()));
        view! { <a href=href aria-current=(shown == value).then_some("true")>{label}</a> }
    };
    view! { <div class="tabs">{tabs.into_iter().map(tab).collect_view()}</div> }
}

#[component]
pub(super) fn LastEdit(edited: Edited, people: People) -> impl IntoView {
    let line = |what: String, by: Option<AccountId>, at: Timestamp| {
        view! { <span>{what}" "<Time at />{by.map(|by| format!(", {}", who(&people, by)))}</span>" " }
    };
    view! {
        <p class="details">
            {line(t!("edited-created"), edited.created_by, edited.created_at.0)}
            {(edited.version > 1).then(|| line(t!("edited-updated"), edited.updated_by, edited.updated_at.0))}
        </p>
    }
}

pub(super) fn who(people: &People, id: AccountId) -> String {
    people.email(Some(id)).map_or_else(|| t!("admin-the-agency"), readable)
}

pub(super) fn readable(email: &pforte_core::address::Email) -> String {
    if email.is_erased() { t!("admin-erased") } else { email.readable() }
}

pub(super) fn account_link(people: &People, id: AccountId) -> AnyView {
    let (desk, text) = (Desk::current(), who(people, id));
    if !desk.may(Permission::ViewUsers) {
        return text.into_any();
    }
    view! { <a href=desk.href(&format!("/admin/user?id={id}"))>{text}</a> }.into_any()
}

pub(super) fn state_badge(account: &Account) -> AnyView {
    let visit = Visit::current();
    let has_expired = account.valid_until.is_some_and(|end| end <= visit.call.now());
    let (class, text) = match account.state {
        State::Active if has_expired => ("badge warning", t!("user-licence-ended")),
        State::Active if account.must_reset_password => ("badge warning", t!("user-must-reset")),
        state => {
            let class = match state {
                State::Active => "badge accent",
                State::Locked => "badge danger",
                State::AwaitingDeletion => "badge warning",
                State::Unverified | State::Deactivated | State::Anonymised => "badge",
            };
            (class, state.describe(visit.language()))
        }
    };
    view! { <span class=class>{text}</span> }.into_any()
}

pub(super) fn role_names<'a>(roles: impl IntoIterator<Item = &'a str>) -> String {
    let language = Visit::current().language();
    let names = roles.into_iter().map(|name| {
        name.parse::<Role>().map_or_else(|_| name.to_owned(), |role| role.describe(language))
    });
    names.reduce(|all, name| all + ", " + &name).unwrap_or_else(|| t!("user-plain"))
}

/// The options of a filter, after one for "any".
pub(super) fn or_any(options: impl IntoIterator<Item = (String, String)>) -> Vec<(String, String)> {
    [(String::new(), t!("list-any"))].into_iter().chain(options).collect()
}
