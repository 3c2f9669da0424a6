use leptos::prelude::*;
use pforte_core::access::Role;
use pforte_core::account::State;
use pforte_core::account::admin::{self, Record};

use super::frame::{AdminPage, or_any, readable, role_names, state_badge};
use super::{Desk, Page};
use crate::components::{FilterBar, SelectField, Table, TextField, Time, cells};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let filters = desk.visit.filters();
    let (users, faults) = desk.or_faults(admin::list(&desk.permit()?, &filters).await)?;
    let is_filtered =
        ["q", "state", "role", "plan"].iter().any(|name| filters.text(name).is_some());
    let (language, is_agency) = (desk.visit.language(), desk.staff.call().is_agency());
    desk.view(move || {
        let states =
            or_any(State::ALL.iter().map(|state| (state.to_string(), state.describe(language))));
        let roles = Role::ALL.iter().filter(|role| is_agency || !role.is_agency_only());
        let roles = or_any(roles.map(|role| (role.name().to_owned(), role.describe(language))));
        let plans = or_any(["FREE", "PRO"].map(|plan| (plan.to_owned(), plan.to_owned())));
        let heads = vec![
            t!("list-account"),
            t!("user-state"),
            t!("user-roles"),
            t!("billing-plan"),
            t!("user-last-sign-in"),
        ];
        let empty = if is_filtered { t!("list-no-match") } else { t!("users-empty") };
        let rows = users.items.into_iter().map(row).collect();
        view! {
            <AdminPage title=t!("admin-users") lead=t!("users-lead")>
                <FilterBar faults>
                    <TextField name="q" kind="search" label=t!("users-search") />
                    <SelectField name="state" label=t!("user-state") options=states />
                    <SelectField name="role" label=t!("user-role") options=roles />
                    <SelectField name="plan" label=t!("billing-plan") options=plans />
                </FilterBar>
                <Table heads rows empty next_cursor=users.next_cursor />
            </AdminPage>
        }
    })
}

fn row(Record { account, last_sign_in_at, .. }: Record) -> Vec<AnyView> {
    let href = Desk::current().href(&format!("/admin/user?id={}", account.id));
    let name = account
        .name
        .as_ref()
        .map(|name| view! { <span class="hint">{name.as_str().to_owned()}</span> });
    cells![
        view! { <a href=href>{readable(&account.email)}</a>{name} },
        state_badge(&account),
        role_names(account.grants.roles()),
        account.plan,
        last_sign_in_at
            .map_or_else(|| t!("user-never").into_any(), |at| view! { <Time at /> }.into_any()),
    ]
}
