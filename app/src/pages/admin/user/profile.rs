use std::time::Duration;

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::{Permission, Role};
use pforte_core::account::Grants;
use pforte_core::account::admin::{self, Edit, GrantsEdit, Record};
use pforte_core::policy::Span;

use super::Subject;
use crate::components::{Checkbox, Form, LanguageField, TextField};
use crate::form::{Goto, Refusal};
use crate::pages::admin::Desk;
use crate::pages::admin::frame::{Panel, Save};
use crate::text::t;

#[component]
pub(super) fn Profile(record: Record) -> impl IntoView {
    let account = record.account.clone();
    let name = account.name.map(|name| name.as_str().to_owned()).unwrap_or_default();
    let length = account
        .session_seconds
        .map(|seconds| Span(Duration::from_secs(seconds.unsigned_abs())).to_string());
    view! {
        <Panel title=t!("account-profile")>
            <Form action=EditUser::PATH instance="profile">
                <Subject record />
                <div class="columns">
                    <TextField name="email" kind="email" label=t!("field-email") value=account.email.readable() hint=t!("user-email-hint") />
                    <TextField name="name" label=t!("device-name") value=name />
                    <LanguageField selected=account.language />
                    <TextField name="sessionLength" label=t!("user-session-length") value=length.unwrap_or_default() hint=t!("user-session-length-hint") />
                </div>
                <Save />
            </Form>
        </Panel>
    }
}

#[component]
pub(super) fn Licence(record: Record) -> impl IntoView {
    let end = record.account.valid_until.map(|end| end.date()).unwrap_or_default();
    view! {
        <Panel title=t!("user-licence") about=t!("user-licence-about")>
            <Form action=EditUser::PATH instance="licence">
                <Subject record />
                <div class="inline">
                    <TextField name="validUntil" kind="date" label=t!("user-licence-last-day") value=end />
                    <Save />
                </div>
            </Form>
        </Panel>
    }
}

#[component]
pub(super) fn Roles(record: Record) -> impl IntoView {
    let (desk, held) = (Desk::current(), record.account.grants.clone());
    let (language, has_single_ones) = (desk.visit.language(), held.permissions().next().is_some());
    let may_grant = |roles: &[String], permissions: &[String]| {
        Grants::parse(roles, permissions).is_ok_and(|grants| desk.staff.may_grant(&grants))
    };
    let roles = Role::ALL.iter().filter(|role| may_grant(&[role.name().to_owned()], &[]));
    let roles: Vec<_> = roles
        .map(|role| {
            (role.name(), role.describe(language), held.roles().any(|name| name == role.name()))
        })
        .collect();
    let single = Permission::ALL.iter().filter(|one| may_grant(&[], &[one.name().to_owned()]));
    let single: Vec<_> = single
        .map(|one| {
            (one.name(), one.describe(language), held.permissions().any(|name| name == one.name()))
        })
        .collect();
    let boxes = |offers: Vec<(&'static str, String, bool)>| {
        offers
            .into_iter()
            .map(|(name, label, ticked)| view! { <Checkbox name label ticked /> })
            .collect_view()
    };
    view! {
        <Panel title=t!("user-roles") about=t!("user-roles-about")>
            <Form action=SetRoles::PATH>
                <Subject record />
                <div class="choices">{boxes(roles)}</div>
                <details open=has_single_ones>
                    <summary>{t!("user-permissions")}</summary>
                    <div class="choices">{boxes(single)}</div>
                </details>
                <Save />
            </Form>
        </Panel>
    }
}

#[server(endpoint = "admin/edit-user")]
async fn edit_user() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let typed = Edit {
        version: desk.version(),
        email: desk.field("email"),
        name: desk.field("name"),
        language: desk.field("language"),
        session_length: desk.field("sessionLength"),
        valid_until: desk.field("validUntil"),
    };
    admin::edit(&desk.permit()?, desk.id("account")?, &typed).await?;
    desk.saved()
}

#[server(endpoint = "admin/set-roles")]
async fn set_roles() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let ticked = |name: &'static str| desk.is_ticked(name).then(|| name.to_owned());
    let typed = GrantsEdit {
        version: desk.version(),
        roles: Role::ALL.iter().filter_map(|role| ticked(role.name())).collect(),
        permissions: Some(
            Permission::ALL.iter().filter_map(|permission| ticked(permission.name())).collect(),
        ),
        reason: None,
    };
    admin::set_grants(&desk.permit()?, desk.id("account")?, &typed).await?;
    desk.saved()
}
