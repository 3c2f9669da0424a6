//! `/admin/site`: one site's look, addresses, sender and keys.

mod api_keys;

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::Permission;
use pforte_core::language::Language;
use pforte_core::tenant::{self, SiteEdit, SiteRecord};

use self::api_keys::{ApiKeys, NewKey};
use super::frame::{AdminPage, LastEdit, Panel, Save};
use super::{Desk, Page};
use crate::components::{
    Checkbox, FileField, Form, Hidden, LanguageField, TextArea, TextField, typed_again,
};
use crate::form::{Goto, Refusal};
use crate::islands::BrandPreview;
use crate::text::t;
use crate::visit::Visit;

pub(in crate::pages) async fn page(visit: Visit) -> pforte_core::Result<Page> {
    let desk = Desk::open(visit).await?;
    let site = tenant::site(&desk.permit()?, desk.id("id")?).await?;
    let people = desk
        .staff
        .people([site.edited.created_by, site.edited.updated_by].into_iter().flatten())
        .await?;
    let keys = match desk.permit() {
        Ok(permit) => Some(
            tenant::api_keys(&permit)
                .await?
                .into_iter()
                .filter(|key| key.site_id == site.id)
                .collect(),
        ),
        Err(_) => None,
    };
    desk.view(move || {
        view! {
            <AdminPage title=site.name.clone() lead=site.url.clone()>
                <NewKey />
                <Forms site=site.clone() />
                {keys.map(|keys| view! { <ApiKeys site=site.id keys /> })}
                <LastEdit edited=site.edited people />
            </AdminPage>
        }
    })
}

#[component]
fn Forms(site: SiteRecord) -> impl IntoView {
    let (id, version) = (site.id, site.edited.version);
    let subject = move || view! { <Hidden name="site" value=id /><Hidden name="version" value=version.to_string() /> };
    let is_agency_staff = Desk::current().may(Permission::ManageTenants);
    let has_logo = site.logo_url.is_some();
    let (origins, returns) = (site.allowed_origins.join("\n"), site.return_urls.join("\n"));
    let addresses = if site.is_first {
        view! { <Panel title=t!("site-addresses")><p class="hint">{t!("site-from-settings")}</p></Panel> }.into_any()
    } else {
        view! {
            <Panel title=t!("site-addresses")>
                <Form action=SaveSite::PATH instance="addresses">
                    {subject()}
                    {is_agency_staff.then(|| view! {
                        <div class="columns">
                            <TextField name="url" label=t!("site-url") value=site.url hint=t!("site-url-hint") />
                            <TextField name="cookieDomain" label=t!("site-cookie-domain") value=site.cookie_domain.unwrap_or_default() hint=t!("site-cookie-domain-hint") />
                        </div>
                    })}
                    <div class="columns">
                        <TextArea name="returnUrls" label=t!("site-return-urls") value=returns hint=t!("site-return-urls-hint") />
                        <TextArea name="allowedOrigins" label=t!("site-origins") value=origins hint=t!("site-origins-hint") />
                    </div>
                    <Save />
                </Form>
            </Panel>
        }.into_any()
    };
    let sender = site.sender_email.map(|email| email.readable()).unwrap_or_default();
    view! {
        <Panel title=t!("site-look")>
            <Form action=SaveLook::PATH instance="look" upload=true>
                {subject()}
                <LookFields name=site.name accent=site.accent language=site.language logo=site.logo_url>
                    {has_logo.then(|| view! { <Checkbox name="withoutLogo" label=t!("site-remove-logo") /> })}
                </LookFields>
                <Save />
            </Form>
        </Panel>
        {addresses}
        {is_agency_staff.then(|| view! {
            <Panel title=t!("site-sender") about=t!("site-sender-about")>
                <Form action=SaveSite::PATH instance="sender">
                    {subject()}
                    <div class="inline">
                        <TextField name="senderName" label=t!("device-name") value=site.sender_name.unwrap_or_default() />
                        <TextField name="senderEmail" kind="email" label=t!("field-email") value=sender />
                        <Save />
                    </div>
                </Form>
            </Panel>
        })}
        <Panel title=t!("site-captcha") about=t!("site-captcha-about")>
            <Form action=SaveSite::PATH instance="captcha">
                {subject()}
                <div class="inline">
                    <TextField name="captchaSiteKey" label=t!("site-captcha-key") value=site.captcha_site_key.unwrap_or_default() />
                    <TextField name="captchaSecret" label=t!("site-captcha-secret") />
                    <Save />
                </div>
            </Form>
        </Panel>
    }
    .into_any()
}

/// The children are further fields.
#[component]
pub(super) fn LookFields(
    name: String,
    accent: String,
    language: Language,
    logo: Option<String>,
    children: Children,
) -> impl IntoView {
    let (name, accent) =
        (typed_again("name").unwrap_or(name), typed_again("accent").unwrap_or(accent));
    view! {
        <div class="beside-preview">
            <div class="stack">
                <TextField name="name" label=t!("device-name") value=name.clone() />
                <div class="columns narrow">
                    <TextField name="accent" kind="color" label=t!("site-accent") value=accent.clone() />
                    <LanguageField selected=language />
                </div>
                <FileField name="logo" label=t!("site-logo") hint=t!("site-logo-hint") accept="image/png,image/jpeg,image/webp,image/gif,image/svg+xml" />
                {children()}
            </div>
            <BrandPreview name accent logo=logo.unwrap_or_default() label=t!("site-preview") />
        </div>
    }
    .into_any()
}

#[server(endpoint = "admin/save-look")]
pub(super) async fn save_look() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let typed = SiteEdit {
        version: desk.version(),
        name: desk.field("name"),
        accent: desk.field("accent"),
        language: desk.field("language"),
        logo: desk.visit.uploaded().or(desk.is_ticked("withoutLogo").then(Vec::new)),
        ..SiteEdit::default()
    };
    tenant::edit_site(&desk.permit()?, desk.id("site")?, &typed).await?;
    desk.saved()
}

#[server(endpoint = "admin/save-site")]
async fn save_site() -> Result<Goto, Refusal> {
    let desk = Desk::posted().await?;
    let lines = |name| {
        desk.field(name).map(|text| {
            text.split_whitespace().map(|line| line.trim_end_matches(',').to_owned()).collect()
        })
    };
    let typed = SiteEdit {
        version: desk.version(),
        url: desk.field("url"),
        cookie_domain: desk.field("cookieDomain"),
        allowed_origins: lines("allowedOrigins"),
        return_urls: lines("returnUrls"),
        sender_name: desk.field("senderName"),
        sender_email: desk.field("senderEmail"),
        captcha_site_key: desk.field("captchaSiteKey"),
        captcha_secret: desk.field("captchaSecret"),
        ..SiteEdit::default()
    };
    tenant::edit_site(&desk.permit()?, desk.id("site")?, &typed).await?;
    desk.saved()
}
