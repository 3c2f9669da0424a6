use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Permission;
use pforte_core::account::{Account, State, admin};

use crate::components::{Confirm, Hidden, TextField};
use crate::form::{Goto, Refusal};
use crate::pages::admin::Desk;
use crate::text::t;

#[component]
pub(super) fn Actions(account: Account, is_open: bool) -> impl IntoView {
    use Permission::*;
    let (desk, id, state, email) =
        (Desk::current(), account.id, account.state, account.email.readable());
    let is_closed = matches!(state, State::Deactivated | State::AwaitingDeletion);
    let offers = [
        (
            UnlockUsers,
            matches!(state, State::Locked | State::Active),
            UnlockUser::PATH,
            t!("act-unlock"),
            t!("act-unlock-consequence"),
        ),
        (
            ActivateUsers,
            is_closed,
            ActivateUser::PATH,
            t!("act-activate"),
            t!("act-activate-consequence"),
        ),
        (
            EndSessions,
            state == State::Active,
            EndUserSessions::PATH,
            t!("act-sign-out"),
            t!("act-sign-out-consequence"),
        ),
        (
            ResetAuthenticators,
            account.has_authenticator,
            ResetAuthenticator::PATH,
            t!("act-reset"),
            t!("act-reset-consequence"),
        ),
        (
            LockUsers,
            !matches!(state, State::Locked | State::Deactivated),
            LockUser::PATH,
            t!("act-lock"),
            t!("act-lock-consequence"),
        ),
        (
            DeactivateUsers,
            state != State::Deactivated,
            DeactivateUser::PATH,
            t!("act-deactivate"),
            t!("act-deactivate-consequence"),
        ),
        (
            AnonymiseUsers,
            true,
            AnonymiseUser::PATH,
            t!("act-anonymise"),
            t!("act-anonymise-consequence"),
        ),
    ];
    let offers = offers
        .into_iter()
        .filter(|(permission, applies, ..)| is_open && *applies && desk.may(*permission));
    let buttons = offers
        .map(|(permission, _, action, label, consequence)| {
            view! {
                <Confirm
                    id=permission.name().replace(':', "-")
                    action
                    opener=label.clone()
                    question=t!("act-question", action = &label, email = &email)
                    consequence
                    answer=t!("act-answer", action = label.clone())
                    harmless=matches!(permission, UnlockUsers | ActivateUsers)
                >
                    <Hidden name="account" value=id />
                    <TextField name="reason" label=t!("act-reason") />
                </Confirm>
            }
        })
        .collect_view();
    let download = (is_open && desk.may(ExportUsers)).then(|| {
        view! { <a class="button" download="" href=desk.href(&format!("/admin/user.json?id={id}"))>{t!("privacy-download")}</a> }
    });
    let audit = desk.may(ViewAudit).then(|| view! { <a class="button" href=desk.href(&format!("/admin/audit?account={id}"))>{t!("admin-audit")}</a> });
    view! { <div class="tools">{audit}{download}{buttons}</div> }.into_any()
}

#[server(endpoint = "admin/lock-user")]
async fn lock_user(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::lock(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-locked"))
}

#[server(endpoint = "admin/unlock-user")]
async fn unlock_user(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::unlock(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-unlocked"))
}

#[server(endpoint = "admin/deactivate-user")]
async fn deactivate_user(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::deactivate(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-deactivated"))
}

#[server(endpoint = "admin/activate-user")]
async fn activate_user(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::activate(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-activated"))
}

#[server(endpoint = "admin/reset-authenticator")]
async fn reset_authenticator(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::reset_authenticator(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-was-reset"))
}

#[server(endpoint = "admin/anonymise-user")]
async fn anonymise_user(reason: Option<String>) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    admin::anonymise(&desk.permit()?, desk.id("account")?, reason.as_deref()).await?;
    desk.back(t!("act-anonymised"))
}

/// One, if the form names it.
#[server(endpoint = "admin/end-user-sessions")]
pub(super) async fn end_user_sessions(
    session: Option<String>,
    reason: Option<String>,
) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let permit = desk.permit()?;
    let only = session.map(|_| desk.id("session")).transpose()?;
    let count = admin::end_sessions(&permit, desk.id("account")?, only, reason.as_deref()).await?;
    desk.back(t!("act-signed-out", count = count))
}
