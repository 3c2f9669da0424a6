//! `/admin/user`: one account, with whatever this admin may do to it.

mod actions;
mod billing;
mod devices;
mod profile;

use leptos::prelude::*;
use pforte_core::access::Permission;
use pforte_core::account::State;
use pforte_core::account::admin::{self, Record};
use pforte_core::{Result, plan, privacy, usage};

use self::actions::Actions;
use self::billing::Billing;
use self::devices::Devices;
use self::profile::{Licence, Profile, Roles};
use super::frame::{AdminPage, LastEdit, readable, role_names, state_badge};
use super::{Desk, Page};
use crate::components::{Hidden, Time};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    let record = admin::get(&desk.permit()?, desk.id("id")?).await?;
    let (call, account) = (desk.staff.call(), &record.account);
    let people = desk
        .staff
        .people([record.edited.created_by, record.edited.updated_by].into_iter().flatten())
        .await?;
    let activity = match desk.permit() {
        Ok(permit) => Some((
            admin::devices(&permit, account.id).await?,
            admin::sign_ins(&permit, account.id).await?,
        )),
        Err(_) => None,
    };
    let (standing, spending) =
        (plan::standing(call, account), usage::spending(call, account).await?);
    let is_open = desk.staff.may_act_on(account) && account.state != State::Anonymised;
    let [profile, licence, roles, billing] = [
        Permission::EditUsers,
        Permission::ManageLicences,
        Permission::SetRoles,
        Permission::ManagePlans,
    ]
    .map(|permission| (is_open && desk.may(permission)).then(|| record.clone()));
    let is_own = desk.staff.id() == Some(account.id);
    desk.view(move || {
        let account = record.account.clone();
        let why_closed = match account.state {
            _ if is_open => None,
            State::Anonymised => Some(t!("user-closed-anonymised")),
            _ if is_own => Some(t!("user-closed-own")),
            _ => Some(t!("user-closed-outranks")),
        };
        let lead = account.name.as_ref().map_or_else(|| t!("user-no-name"), |name| name.as_str().to_owned());
        view! {
            <AdminPage title=readable(&account.email) lead>
                {why_closed.map(|text| view! { <p class="callout">{text}</p> })}
                <section class="panel">
                    <Facts record=record.clone() plan=standing.plan.to_string() />
                    <Actions account=account.clone() is_open />
                    <LastEdit edited=record.edited people />
                </section>
                {profile.map(|record| view! { <Profile record /> })}
                {licence.map(|record| view! { <Licence record /> })}
                {roles.map(|record| view! { <Roles record /> })}
                {billing.map(|record| view! { <Billing record standing spending /> })}
                {activity.map(|(devices, sign_ins)| view! { <Devices account devices sign_ins is_open /> })}
            </AdminPage>
        }
    })
}

pub(in crate::pages) async fn download(visit: Visit) -> Result<Page> {
    let desk = Desk::open(visit).await?;
    Ok(Page::json_file(&privacy::export_as_admin(&desk.permit()?, desk.id("id")?).await?))
}

#[component]
fn Facts(record: Record, plan: String) -> impl IntoView {
    let Record { account, last_sign_in_at, delete_at, .. } = record;
    let time = |at| view! { <Time at /> }.into_any();
    let roles = role_names(account.grants.roles());
    let facts = [
        (t!("user-state"), Some(state_badge(&account))),
        (
            t!("user-last-sign-in"),
            Some(last_sign_in_at.map_or_else(|| t!("user-never").into_any(), time)),
        ),
        (
            t!("factor-app"),
            Some(
                if account.has_authenticator { t!("factor-on") } else { t!("factor-off") }
                    .into_any(),
            ),
        ),
        (t!("billing-plan"), Some(plan.into_any())),
        (t!("user-roles"), Some(roles.into_any())),
        (t!("account-licence-end"), account.valid_until.map(time)),
        (t!("user-deleted-on"), delete_at.map(time)),
        (t!("rebinding-title"), account.must_rebind.then(|| t!("user-must-rebind").into_any())),
        (t!("user-id"), Some(view! { <code>{account.id.to_string()}</code> }.into_any())),
    ];
    let fact = |(name, value): (String, Option<AnyView>)| {
        value.map(|value| view! { <div><dt>{name}</dt><dd>{value}</dd></div> })
    };
    view! { <dl class="facts">{facts.map(fact)}</dl> }.into_any()
}

/// Says which account a form changes, and which version of it was shown.
#[component]
fn Subject(record: Record) -> impl IntoView {
    view! { <Hidden name="account" value=record.account.id /><Hidden name="version" value=record.edited.version.to_string() /> }
}
