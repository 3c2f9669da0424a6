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
    CardPage, Checkbox, Form, Hidden, Icon, LocalMailboxHint, ReloadsItself, RiskBadge, Shape, Time,
};
use crate::form::{Goto, Refusal, is_ticked};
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
    visit.jar.set_for(
        Cookie::Landing,
        &next.replace(';', "%3B"),
        visit.call.policy().lifetimes.approval.0,
    );
    Ok(Page::view(move || {
        provide_context(ReloadsItself);
        let why =
            if waiting.is_binding { t!("waiting-why-binding") } else { t!("waiting-why-risk") };
        let what = t!("waiting-lead", email = waiting.email.readable(), lifetime = lifetime);
        view! {
            <CardPage title=t!("waiting-title") icon=Shape::Envelope lead=format!("{why} {what}")>
                <LocalMailboxHint />
                <Waiter text=t!("waiting-status") state="approval".to_owned() />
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
    let token = StoredValue::new(token);
    let fields = move |decision: &'static str| {
        view! { <Hidden name="token" value=token.get_value().expose() /><Hidden name="decision" value=decision /> }
    };
    view! {
        <CardPage title=t!("approve-title") icon=from.user_agent.kind().into() lead=t!("approve-lead", email = email.readable())>
            <dl class="particulars">
                <dt>{t!("approve-device")}</dt><dd>{from.user_agent.describe(language)}</dd>
                <dt>{t!("approve-place")}</dt><dd>{from.describe(language)}</dd>
                <dt>{t!("approve-time")}</dt><dd><Time at /></dd>
                <dt>{t!("approve-why")}</dt><dd><RiskBadge findings /><ul>{reasons}</ul></dd>
            </dl>
            {replaced.collect_view()}
            <Form action=DecideSignIn::PATH instance="approve">
                {fields("approve")}
                <Checkbox name="trust" label=t!("approve-trust") ticked=true />
                <button class="button primary">{t!("approve-approve")}</button>
            </Form>
            <Form action=DecideSignIn::PATH instance="block">
                {fields("block")}
                <p class="hint ruled">{t!("approve-about-blocking")}</p>
                <button class="button">{t!("approve-block")}</button>
            </Form>
        </CardPage>
    }
}

#[component]
fn Approved() -> impl IntoView {
    // Most people open the link in another tab of the browser that waits.
    let visit = Visit::current();
    let waits_here = visit.jar.token(Cookie::Attempt).is_some();
    let onward =
        landing::carrying("/2fa/verify", visit.landing(visit.jar.get(Cookie::Landing)).as_ref());
    view! {
        <CardPage title=t!("approved-title") icon=Shape::Check>
            <p class="lead">{t!("approved-lead")}</p>
            {waits_here.then(|| view! { <a class="button primary" href=onward>{t!("code-submit")}</a> })}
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
    trust: Option<String>,
) -> Result<Goto, Refusal> {
    let decision = decision.parse().map_err(|_| Fault::NotAChoice.at("decision"))?;
    let token = Token::parse(&token).ok_or(Error::LinkInvalid)?;
    sign_in::decide(&Visit::current().call, &token, decision, is_ticked(trust)).await?;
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
