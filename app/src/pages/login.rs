use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::captcha::Purpose;
use pforte_core::policy::Registration;
use pforte_core::registration::now_sign_in;
use pforte_core::sign_in::{self as core_sign_in, Credentials};

use super::{Page, landing};
use crate::components::{
    Captcha, CardPage, Checkbox, EmailField, Form, Hidden, Icon, PasswordField, Shape,
};
use crate::form::{Goto, Refusal, is_ticked};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let landing = visit.landing(visit.query("next"));
    // Whoever is signed in here may not be the one who has just confirmed an address, or whose
    // attempt has failed.
    let verified = visit.query("verified").is_some();
    let is_unfinished = visit.query("again").is_some();
    let refused = visit.flash.refused_form.is_some();
    if visit.session.is_some() && !verified && !is_unfinished && !refused {
        // A guarded app may have sent the user here for want of its cookie.
        visit.renew_guard_cookie();
        return Ok(Page::Redirect(landing::destination(landing.as_ref())));
    }
    let visit = visit.with_browser_token();
    let can_register = visit.call.policy().registration == Registration::Open;
    let register = can_register.then(|| landing::carrying("/register", landing.as_ref()));
    let forgot = landing::carrying("/forgot-password", landing.as_ref());
    let email = visit.flash.typed("email").unwrap_or_default().to_owned();
    let needs_captcha = core_sign_in::needs_captcha(&visit.call, &email).await?;
    let next = landing::field_value(landing.as_ref());

    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("login-title") lead=t!("login-lead")>
                {(verified && !refused).then(|| view! {
                    <p class="callout success" role="status"><Icon shape=Shape::Check />{now_sign_in(visit.language())}</p>
                })}
                <Form action=SignIn::PATH>
                    <Hidden name="next" value=next />
                    <EmailField focus=true value=email />
                    <PasswordField />
                    <div class="spread">
                        <Checkbox name="remember" label=t!("login-remember") />
                        <a href=forgot>{t!("login-forgot")}</a>
                    </div>
                    {needs_captcha.then(|| view! { <Captcha purpose=Purpose::Login /> })}
                    <button class="button primary">{t!("sign-in")}</button>
                </Form>
                {register.map(|href| view! {
                    <p class="aside">{t!("login-no-account")}" "<a href=href>{t!("login-register")}</a></p>
                })}
            </CardPage>
        }
    }))
}

#[server(endpoint = "sign-in")]
async fn sign_in(
    #[server(default)] email: String,
    #[server(default)] password: String,
    remember: Option<String>,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current().with_browser_token();
    let typed =
        Credentials { email: &email, password: &password, stay_signed_in: is_ticked(remember) };
    let outcome = core_sign_in::with_password(&visit.call, typed).await?;
    Ok(landing::follow(&visit, outcome, visit.landing(next).as_ref()).await?)
}
