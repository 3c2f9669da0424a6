//! The local mailbox, behind the secret link that is printed at start.

use leptos::prelude::*;
use pforte_core::mail::LocalMail;
use pforte_core::secret::Token;
use pforte_core::{Error, Result};

use super::Page;
use crate::components::{Time, WidePage};
use crate::text::t;
use crate::visit::Visit;

const SHOWN: usize = 50;

pub(super) async fn page(visit: Visit) -> Result<Page> {
    let core = &visit.call.core;
    let token = core.local_mailbox_token();
    let has_token =
        visit.query("token").and_then(|given| Token::parse(&given)).as_ref() == Some(&token);
    let mailbox = core.local_mailbox().filter(|_| has_token).ok_or(Error::NotFound)?;
    let id = |name| visit.query(name).and_then(|id| id.parse().ok());

    if let Some(id) = id("html") {
        return Ok(Page::Sandboxed(mailbox.get(id).await.ok_or(Error::NotFound)?.html));
    }
    let mails = mailbox.latest(SHOWN).await?;
    let open = mails.iter().find(|mail| Some(mail.id) == id("mail")).or(mails.first()).cloned();
    let home = format!("/mailbox?token={}", token.expose());
    Ok(Page::view(move || {
        view! {
            <WidePage title=t!("mailbox-title") lead=t!("mailbox-lead")>
                <p><a class="button" href=home.clone()>{t!("mailbox-refresh")}</a></p>
                {match open {
                    Some(open) => view! { <Mails mails open home /> }.into_any(),
                    None => view! { <p class="panel empty">{t!("mailbox-empty")}</p> }.into_any(),
                }}
            </WidePage>
        }
    }))
}

#[component]
fn Mails(mails: Vec<LocalMail>, open: LocalMail, home: String) -> impl IntoView {
    let entry = |mail: LocalMail| {
        view! {
            <li>
                <a href=format!("{home}&mail={}", mail.id) aria-current=(mail.id == open.id).then_some("true")>
                    <strong>{mail.subject}</strong>
                    <span class="hint">{mail.to}</span>
                    <span class="hint"><Time at=mail.date /></span>
                </a>
            </li>
        }
    };
    let entries = mails.into_iter().map(entry).collect_view();
    let line = |line: &str| match line.to_owned() {
        link if link.starts_with("http") => {
            view! { <a href=link.clone()>{link.clone()}</a>"\n" }.into_any()
        }
        text => format!("{text}\n").into_any(),
    };
    let plain = open.plain.lines().map(line).collect_view();
    view! {
        <div class="mailbox">
            <ul class="panel rows">{entries}</ul>
            <article class="panel">
                <iframe title=open.subject src=format!("{home}&html={}", open.id)></iframe>
                <details>
                    <summary>{t!("mailbox-text-part")}</summary>
                    <pre>{plain}</pre>
                </details>
            </article>
        </div>
    }
}
