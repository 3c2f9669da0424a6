use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Role;
use pforte_core::account::Grants;
use pforte_core::invitation::{self, Invitation, Invite, State};

use super::frame::{AdminPage, Panel, role_names};
use super::{Desk, Page};
use crate::components::{
    Confirm, Form, Hidden, LanguageField, SelectField, Table, TextField, Time, cells,
};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let listed = invitation::list(&desk.permit()?, &desk.visit.filters()).await?;
    let lifetime =
        desk.visit.language().duration(desk.staff.call().policy().lifetimes.invitation.0);
    desk.view(move || {
        let heads = vec![t!("field-email"), t!("user-role"), t!("user-state"), t!("invitation-expires"), String::new()];
        let rows = listed.items.into_iter().map(row).collect();
        view! {
            <AdminPage title=t!("admin-invitations") lead=t!("invitations-lead", lifetime = lifetime)>
                <NewInvitation />
                <Table heads rows empty=t!("invitations-empty") next_cursor=listed.next_cursor />
            </AdminPage>
        }
    })
}

#[component]
fn NewInvitation() -> impl IntoView {
    let desk = Desk::current();
    let (call, language) = (desk.staff.call(), desk.visit.language());
    let offered = Role::ALL.iter().filter(|role| {
        Grants::parse(&[role.name().to_owned()], &[])
            .is_ok_and(|grants| desk.staff.may_grant(&grants))
    });
    let roles = offered.map(|role| (role.name().to_owned(), role.describe(language)));
    let roles: Vec<_> = [("user".to_owned(), t!("user-plain"))].into_iter().chain(roles).collect();
    let sites: Vec<_> = call
        .core
        .sites_of(call.tenant())
        .iter()
        .map(|site| (site.id.to_string(), site.name.clone()))
        .collect();
    let (site, language) = (call.site.id, call.site.language);
    view! {
        <Panel title=t!("invitation-new")>
            <Form action=SendInvitation::PATH>
                <div class="inline">
                    <TextField name="email" kind="email" label=t!("field-email") />
                    <SelectField name="role" label=t!("user-role") options=roles />
                    <LanguageField selected=language />
                    {(sites.len() > 1).then(|| view! { <SelectField name="siteId" label=t!("site-one") options=sites selected=site /> })}
                    <div class="actions"><button class="button primary">{t!("invitation-send")}</button></div>
                </div>
            </Form>
        </Panel>
    }
}

fn row(invitation: Invitation) -> Vec<AnyView> {
    let (id, email, is_open) =
        (invitation.id, invitation.email.readable(), invitation.state == State::Open);
    let (class, state) = match invitation.state {
        State::Open if invitation.expires_at.0 <= Visit::current().call.now() => {
            ("badge warning", t!("invitation-expired"))
        }
        State::Open => ("badge accent", t!("invitation-open")),
        State::Accepted => ("badge", t!("invitation-accepted")),
        State::Revoked => ("badge", t!("invitation-revoked")),
    };
    let named = |verb: String| format!("{verb}: {email}");
    let (resend, revoke, question) = (
        named(t!("invitation-resend")),
        named(t!("invitation-revoke")),
        t!("invitation-revoke-question", email = &email),
    );
    let actions = is_open.then(|| {
        view! {
            <div class="tools">
                <Form action=ResendInvitation::PATH>
                    <Hidden name="invitation" value=id />
                    <button class="button" aria-label=resend>{t!("invitation-resend")}</button>
                </Form>
                <Confirm
                    id=format!("revoke-{id}")
                    action=RevokeInvitation::PATH
                    opener=t!("invitation-revoke")
                    opener_in_full=revoke
                    question
                    consequence=t!("invitation-revoke-consequence")
                    answer=t!("act-answer", action = t!("invitation-revoke"))
                >
                    <Hidden name="invitation" value=id />
                </Confirm>
            </div>
        }
    });
    cells![
        email,
        role_names(invitation.role.as_deref()),
        view! { <span class=class>{state}</span> },
        is_open.then(|| view! { <Time at=invitation.expires_at.0 /> }),
        actions,
    ]
}

#[server(endpoint = "admin/invite")]
async fn send_invitation(
    #[server(default)] email: String,
    role: Option<String>,
    language: Option<String>,
) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let typed = Invite { email, role, language, site_id: desk.field("siteId") };
    let sent = invitation::invite(&desk.permit()?, &typed).await?;
    desk.back(t!("invitation-sent", email = sent.email.readable()))
}

#[server(endpoint = "admin/resend-invitation")]
async fn resend_invitation() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let sent = invitation::resend(&desk.permit()?, desk.id("invitation")?).await?;
    desk.back(t!("invitation-sent", email = sent.email.readable()))
}

#[server(endpoint = "admin/revoke-invitation")]
async fn revoke_invitation() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    invitation::revoke(&desk.permit()?, desk.id("invitation")?).await?;
    desk.back(t!("invitation-was-revoked"))
}
