use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::captcha::Purpose;
use pforte_core::policy::Registration;
use pforte_core::{Error, registration};

use super::{Page, landing};
use crate::components::{Captcha, CardPage, EmailField, Form, Hidden, NameField, PasswordField};
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

pub(super) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    if visit.call.policy().registration != Registration::Open {
        return Err(Error::RegistrationClosed);
    }
    let landing = visit.landing(visit.query("next"));
    let login = landing::carrying("/login", landing.as_ref());
    let next = landing::field_value(landing.as_ref());
    visit.with_browser_token();

    Ok(Page::view(move || {
        view! {
            <CardPage title=t!("register-title") lead=t!("register-lead")>
                <Form action=Register::PATH>
                    <Hidden name="next" value=next />
                    <EmailField focus=true />
                    <PasswordField new=true />
                    <NameField />
                    <Captcha purpose=Purpose::Register />
                    <button class="button primary">{t!("register-submit")}</button>
                </Form>
                <p class="aside">{t!("register-have-account")}" "<a href=login>{t!("sign-in")}</a></p>
            </CardPage>
        }
    }))
}

#[server(endpoint = "register")]
async fn register(
    #[server(default)] email: String,
    #[server(default)] password: String,
    #[server(default)] name: String,
    language: Option<String>,
    next: Option<String>,
) -> Result<Goto, Refusal> {
    let visit = Visit::current().with_browser_token();
    let form = registration::Form {
        email: &email,
        password: &password,
        name: &name,
        language: Some(language.as_deref().unwrap_or(visit.language().code())),
        landing: visit.landing(next),
    };
    let email = registration::register(&visit.call, form).await?;
    Ok(Goto::page("/verify-email?sent=1").saying(t!("verify-sent-to", email = email.readable())))
}
