use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::Error;
use pforte_core::captcha::Purpose;
use pforte_core::secret::Token;
use pforte_core::sign_in::{self, CodeAnswer, Step, Waiting};
use pforte_core::tenant::Landing;

use super::{Page, approval, landing};
use crate::components::{
    Captcha, CardPage, Checkbox, CodeField, Form, Hidden, LocalMailboxHint, Shape,
};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::{Cookie, Visit};

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let landing = visit.landing(visit.query("next"));
    let login = landing::carrying("/login", landing.as_ref());
    let Some(token) = visit.jar.token(Cookie::Attempt) else {
        // From there, someone who is signed in already is sent on.
        return Ok(Page::Redirect(login));
    };
    match sign_in::waiting(&visit.call, &token).await {
        Ok(Some(waiting)) if waiting.step == Step::EmailCode => {
            Ok(Page::view(move || view! { <EmailCode waiting token landing /> }))
        }
        Ok(Some(waiting)) if waiting.step == Step::Totp => {
            let by_backup_code = visit.query("backup").is_some();
            Ok(Page::view(move || view! { <Authenticator waiting token landing by_backup_code /> }))
        }
        Ok(Some(waiting)) if waiting.step == Step::TotpSetup => {
            Ok(Page::Redirect(landing::carrying("/2fa/setup", landing.as_ref())))
        }
        Ok(Some(waiting)) => approval::waiting_page(visit, waiting, token, landing).await,
        // Another tab has finished it.
        Ok(None) => Ok(Page::Redirect(login)),
        Err(Error::AttemptOver) => {
            let login = landing::sign_in_anew(&visit, landing.as_ref());
            Ok(Page::view(move || view! { <AttemptOver login /> }))
        }
        Err(other) => Err(other),
    }
}

#[component]
fn EmailCode(waiting: Waiting, token: Token, landing: Option<Landing>) -> impl IntoView {
    let visit = Visit::current();
    let policy = visit.call.policy();
    let lifetime = visit.language().duration(policy.lifetimes.sign_in_step.0);
    let lead = t!("code-lead", email = waiting.email.readable(), lifetime = lifetime);
    let has_erred = waiting.tries_left < policy.tries.email_code.get();
    let hint = has_erred.then(|| t!("code-tries-left", count = waiting.tries_left));
    let login = landing::carrying("/login", landing.as_ref());
    // In the form too, since the cookie may by then be another tab's.
    let attempt = StoredValue::new((token, landing::field_value(landing.as_ref())));
    let attempt_fields = move || {
        let (token, next) = attempt.get_value();
        view! { <Hidden name="token" value=token.expose() /><Hidden name="next" value=next /> }
    };
    view! {
        <CardPage title=t!("code-title") icon=Shape::Envelope lead>
            <LocalMailboxHint />
            <Form action=EnterCode::PATH>
                {attempt_fields()}
                <CodeField label=t!("code-label") hint />
                {(!waiting.declined_trust).then(|| view! { <Checkbox name="trust" label=t!("code-trust") ticked=true /> })}
                <button class="button primary">{t!("code-submit")}</button>
            </Form>
            <div class="aside spread">
                <Form action=ResendCode::PATH>
                    {attempt_fields()}
                    <button class="link">{t!("code-resend")}</button>
                </Form>
                <a href=login>{t!("back-to-sign-in")}</a>
            </div>
        </CardPage>
    }
}

#[component]
fn Authenticator(
    waiting: Waiting,
    token: Token,
    landing: Option<Landing>,
    by_backup_code: bool,
) -> impl IntoView {
    let (title, lead, label, action, other_page, other_text) = if by_backup_code {
        (
            t!("backup-title"),
            t!("backup-lead"),
            t!("backup-label"),
            EnterBackupCode::PATH,
            "/2fa/verify",
            t!("backup-use-app"),
        )
    } else {
        let lead = t!("totp-lead", email = waiting.email.readable());
        (
            t!("code-title"),
            lead,
            t!("totp-label"),
            EnterCode::PATH,
            "/2fa/verify?backup=1",
            t!("totp-use-backup"),
        )
    };
    let [other_page, login] =
        [other_page, "/login"].map(|page| landing::carrying(page, landing.as_ref()));
    let next = landing::field_value(landing.as_ref());
    view! {
        <CardPage title icon=if by_backup_code { Shape::Key } else { Shape::Phone } lead>
            <Form action>
                <Hidden name="token" value=token.expose() />
                <Hidden name="next" value=next />
                <CodeField label hint=None has_letters=by_backup_code />
                {(!by_backup_code).then(|| view! { <Checkbox name="trust" label=t!("code-trust") ticked=true /> })}
                {waiting.needs_captcha.then(|| view! { <Captcha purpose=Purpose::Login /> })}
                <button class="button primary">{t!("code-submit")}</button>
            </Form>
            <div class="aside spread">
                <a href=other_page>{other_text}</a>
                <a href=login>{t!("back-to-sign-in")}</a>
            </div>
        </CardPage>
    }
}

#[component]
fn AttemptOver(login: String) -> impl IntoView {
    let last_words = Visit::current().flash.message_at("code").map(str::to_owned);
    view! {
        <CardPage title=t!("attempt-over-title") icon=Shape::Clock lead=t!("attempt-over-lead")>
            {last_words.map(|text| view! { <p class="callout danger" role="alert">{text}</p> })}
            <a class="button primary" href=login>{t!("attempt-over-again")}</a>
        </CardPage>
    }
}

/// The form's attempt, which from here on is also the one that the page shows.
pub(super) fn posted_attempt(visit: &Visit, token: &str) -> Result<Token, Error> {
    let token = Token::parse(token)
        .or_else(|| visit.jar.token(Cookie::Attempt))
        .ok_or(Error::AttemptOver)?;
    landing::remember_attempt(visit, &token);
    Ok(token)
}

#[server(endpoint = "enter-code")]
async fn enter_code(
    #[server(default)] token: String,
    #[server(default)] code: String,
    trust: Option<String>,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let token = posted_attempt(&visit, &token)?;
    let typed = CodeAnswer { code: &code, trust_device: is_ticked(trust), device_name: "" };
    let outcome = sign_in::with_code(&visit.call, &token, typed).await?;
    Ok(landing::follow(&visit, outcome, visit.landing(next).as_ref()).await?)
}

#[server(endpoint = "resend-code")]
async fn resend_code(
    #[server(default)] token: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    sign_in::resend_email_code(&visit.call, &posted_attempt(&visit, &token)?).await?;
    let page = landing::carrying("/2fa/verify", visit.landing(next).as_ref());
    Ok(Goto::page(page).saying(t!("code-resent")))
}

#[server(endpoint = "enter-backup-code")]
async fn enter_backup_code(
    #[server(default)] token: String,
    #[server(default)] code: String,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current();
    let outcome =
        sign_in::with_backup_code(&visit.call, &posted_attempt(&visit, &token)?, &code).await?;
    Ok(landing::follow(&visit, outcome, visit.landing(next).as_ref()).await?)
}
