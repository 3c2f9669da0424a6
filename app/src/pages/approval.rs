//! The page that waits for an approval, and `/approve`, where the owner decides.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::Error;
use pforte_core::error::Fault;
use pforte_core::secret::Token;
use pforte_core::sign_in::{self, Decision, Outcome, PendingApproval, Step, Waiting};
use pforte_core::tenant::Landing;

use super::second_factor::posted_attempt;
use super::{Page, landing};
use crate::components::{
    CardPage, Form, Hidden, Icon, LocalMailboxHint, ReloadsItself, RiskBadge, Shape, Time,
};
use crate::form::{Goto, Refusal};
use crate::islands::Waiter;
use crate::text::t;
use crate::visit::{Cookie, Visit};

pub(super) async fn waiting_page(
    visit: Visit,
    waiting: Waiting,
    token: Token,
    landing: Option<Landing>,
) -> pforte_core::Result<Page> {
    let outcome = sign_in::go_on(&visit.call, &token).await?;
    if !matches!(outcome, Outcome::Waiting { step: Step::Approval, .. }) {
        return Ok(Page::Redirect(
            landing::follow(&visit, outcome, landing.as_ref()).await?.location,
        ));
    }
    if visit.call.client.device_token.is_none() {
        visit.jar.set(Cookie::Device, waiting.stand_in_device_token.expose());
    }
    let lifetime = visit.language().duration(visit.call.policy().lifetimes.approval.0);
    let login = landing::carrying("/login", landing.as_ref());
    let next = landing::field_value(landing.as_ref());
    Ok(Page::view(move || {
        provide_context(ReloadsItself);
        let why =
            if waiting.is_binding { t!("waiting-why-binding") } else { t!("waiting-why-risk") };
        let what = t!("waiting-lead", email = waiting.email.readable(), lifetime = lifetime);
        view! {
            <CardPage title=t!("waiting-title") icon=Shape::Envelope lead=format!("{why} {what}")>
                <LocalMailboxHint />
                <Waiter text=t!("waiting-status") />
                <div class="aside spread">
                    <Form action=ResendApproval::PATH>
                        <Hidden name="token" value=token.expose() />
                        <Hidden name="next" value=next />
                        <button class="link">{t!("waiting-resend")}</button>
                    </Form>
                    <a href=login>{t!("back-to-sign-in")}</a>
                </div>
            </CardPage>
        }
    }))
}

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let Some(token) = visit.query("token").and_then(|token| Token::parse(&token)) else {
        return Ok(if visit.flash.notice.is_some() {
            Page::view(Approved)
        } else {
            Page::view(DeadLink)
        });
    };
    match sign_in::pending_approval(&visit.call, &token).await {
        Ok(pending) => Ok(Page::view(move || view! { <Question pending token /> })),
        Err(Error::LinkInvalid) => Ok(Page::view(DeadLink)),
        Err(other) => Err(other),
    }
}

#[component]
fn Question(pending: PendingApproval, token: Token) -> impl IntoView {
    let language = Visit::current().language();
    let PendingApproval { email, from, at, findings, replaces } = pending;
    let reasons = findings
        .reasons(language)
        .into_iter()
        .map(|reason| view! { <li>{reason}</li> })
        .collect_view();
    let replaced = replaces.into_iter().map(move |device| {
        let text = t!(
            "approve-replaces",
            device = device.label(language),
            origin = device.whereabouts.describe(language)
        );
        view! { <p class="callout warning"><Icon shape=Shape::Warning /><span>{text}</span></p> }
    });
    let button = |decision: &'static str, class: &'static str, label: String| {
        let token = token.expose().to_owned();
        view! {
            <Form action=DecideSignIn::PATH>
                <Hidden name="token" value=token />
                <Hidden name="decision" value=decision />
                <button class=class>{label}</button>
            </Form>
        }
    };
    let buttons = [
        button("block", "button", t!("approve-block")),
        button("approve", "button primary", t!("approve-approve")),
    ];
    view! {
        <CardPage title=t!("approve-title") icon=from.user_agent.kind().into() lead=t!("approve-lead", email = email.readable())>
            <dl class="particulars">
                <dt>{t!("approve-device")}</dt><dd>{from.user_agent.describe(language)}</dd>
                <dt>{t!("approve-place")}</dt><dd>{from.describe(language)}</dd>
                <dt>{t!("approve-time")}</dt><dd><Time at /></dd>
                <dt>{t!("approve-why")}</dt><dd><RiskBadge findings /><ul>{reasons}</ul></dd>
            </dl>
            {replaced.collect_view()}
            <div class="pair">{buttons}</div>
            <p class="hint">{t!("approve-about-blocking")}</p>
        </CardPage>
    }
}

#[component]
fn Approved() -> impl IntoView {
    // Most people open the link in another tab of the browser that waits.
    let waits_here = Visit::current().jar.token(Cookie::Attempt).is_some();
    view! {
        <CardPage title=t!("approved-title") icon=Shape::Check>
            <p class="lead">{t!("approved-lead")}</p>
            {waits_here.then(|| view! { <a class="button primary" href="/2fa/verify">{t!("code-submit")}</a> })}
        </CardPage>
    }
}

#[component]
fn DeadLink() -> impl IntoView {
    view! {
        <CardPage title=t!("verify-dead-title") icon=Shape::Clock lead=t!("approve-dead-lead")>
            <a class="button primary" href="/">{t!("problem-start")}</a>
            <p class="aside"><a href="/forgot-password">{t!("approve-dead-reset")}</a></p>
        </CardPage>
    }
}

#[server(endpoint = "decide-sign-in")]
async fn decide_sign_in(
    #[server(default)] token: String,
    #[server(default)] decision: String,
) -> Result<Goto, Refusal> {
    let decision = decision.parse().map_err(|_| Fault::NotAChoice.at("decision"))?;
    let token = Token::parse(&token).ok_or(Error::LinkInvalid)?;
    sign_in::decide(&Visit::current().call, &token, decision).await?;
    Ok(match decision {
        Decision::Approve => Goto::page("/approve").saying(t!("approved")),
        Decision::Block => Goto::page("/reset-password").saying(t!("approve-blocked")),
    })
}

#[server(endpoint = "resend-approval")]
async fn resend_approval(
    #[server(default)] token: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    sign_in::resend_approval(&visit.call, &posted_attempt(&visit, &token)?).await?;
    let page = landing::carrying("/2fa/verify", visit.landing(next).as_ref());
    Ok(Goto::page(page).saying(t!("waiting-resent")))
}
