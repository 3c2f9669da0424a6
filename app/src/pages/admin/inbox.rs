//! What came in through the contact form.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::contact::{self, Consent, ConsentState, ContactMessage};
use pforte_core::id::SiteId;

use super::frame::{AdminPage, Panel, Save, Tabs};
use super::{Desk, Page};
use crate::components::{Confirm, Form, Hidden, Table, TextField, Time, cells};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let (permit, filters) = (desk.permit()?, desk.visit.filters());
    match desk.visit.query("show").as_deref() {
        Some("consents") => {
            let listed = contact::consents(&permit, &filters).await?;
            desk.view(move || {
                let heads = vec![t!("field-email"), t!("site-one"), t!("user-state"), t!("inbox-since")];
                let rows = listed.items.into_iter().map(consent_row).collect();
                view! { <Inbox><Table heads rows empty=t!("inbox-no-consents") next_cursor=listed.next_cursor /></Inbox> }
            })
        }
        Some("address") => {
            let email = contact::contact_address(&permit)
                .await?
                .map(|email| email.readable())
                .unwrap_or_default();
            desk.view(move || {
                view! {
                    <Inbox>
                        <Panel title=t!("inbox-address") about=t!("inbox-address-about")>
                            <Form action=SetContactAddress::PATH>
                                <div class="inline"><TextField name="email" kind="email" label=t!("field-email") value=email /><Save /></div>
                            </Form>
                        </Panel>
                    </Inbox>
                }
            })
        }
        _ => {
            let listed = contact::inbox(&permit, &filters).await?;
            let form = format!("{}/contact", desk.staff.call().site.url);
            desk.view(move || {
                let heads = vec![t!("contact-message"), t!("inbox-received"), String::new()];
                let rows = listed.items.into_iter().map(message_row).collect();
                view! { <Inbox><Table heads rows empty=t!("inbox-empty", url = form) next_cursor=listed.next_cursor /></Inbox> }
            })
        }
    }
}

#[component]
fn Inbox(children: Children) -> impl IntoView {
    let tabs = vec![
        ("messages", t!("inbox-messages")),
        ("consents", t!("inbox-consents")),
        ("address", t!("inbox-address")),
    ];
    view! { <AdminPage title=t!("admin-inbox") lead=t!("inbox-lead")><Tabs tabs />{children()}</AdminPage> }
}

fn site_name(id: SiteId) -> Option<String> {
    Visit::current().call.core.site(id).map(|site| site.name.clone())
}

fn message_row(
    ContactMessage { id, site_id, name, email, message, created_at }: ContactMessage,
) -> Vec<AnyView> {
    // Encoded, since an address may hold a `?`, after which a mail program would read headers.
    let encoded: String = form_urlencoded::byte_serialize(email.as_str().as_bytes()).collect();
    let reply = format!("mailto:{}", encoded.replace("%40", "@"));
    let (delete, question) =
        (format!("{}: {name}", t!("inbox-delete")), t!("inbox-delete-question", name = &name));
    cells![
        view! {
            <span>{name}</span>
            <a class="hint" href=reply>{email.readable()}</a>
            <p class="letter">{message}</p>
        },
        view! { <Time at=created_at.0 /><span class="hint">{site_name(site_id)}</span> },
        view! {
            <div class="tools">
                <Confirm
                    id=format!("delete-{id}")
                    action=DeleteContactMessage::PATH
                    opener=t!("inbox-delete")
                    opener_in_full=delete
                    question
                    consequence=t!("inbox-delete-consequence")
                    answer=t!("act-answer", action = t!("inbox-delete"))
                >
                    <Hidden name="message" value=id />
                </Confirm>
            </div>
        },
    ]
}

fn consent_row(consent: Consent) -> Vec<AnyView> {
    let (class, state, since) = match consent.state {
        ConsentState::Pending => ("badge warning", t!("inbox-pending"), None),
        ConsentState::Confirmed => ("badge accent", t!("inbox-confirmed"), consent.confirmed_at),
        ConsentState::Cancelled => ("badge", t!("inbox-cancelled"), consent.cancelled_at),
        ConsentState::Expired => ("badge", t!("invitation-expired"), None),
    };
    cells![
        consent.email.readable(),
        site_name(consent.site_id),
        view! { <span class=class>{state}</span> },
        view! { <Time at=since.unwrap_or(consent.requested_at).0 /> },
    ]
}

#[server(endpoint = "admin/delete-contact-message")]
async fn delete_contact_message() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    contact::delete(&desk.permit()?, desk.id("message")?).await?;
    desk.back(t!("inbox-deleted"))
}

#[server(endpoint = "admin/set-contact-address")]
async fn set_contact_address(#[server(default)] email: String) -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    contact::set_contact_address(&desk.permit()?, &email).await?;
    desk.saved()
}
