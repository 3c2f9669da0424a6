//! The frames around a page's content: a narrow card, or the account's side navigation.

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::language::Language;

use super::document::Document;
use super::{Form, Hidden, Icon, Shape};
use crate::pages::{SetLanguage, SignOut};
use crate::text::t;
use crate::visit::Visit;

#[component]
pub(crate) fn CardPage(
    title: String,
    #[prop(optional)] icon: Option<Shape>,
    #[prop(optional)] lead: Option<String>,
    children: Children,
) -> impl IntoView {
    view! {
        <Document title=title.clone() class="card-page">
            <header><Brand /></header>
            <main class="card">
                {icon.map(|shape| view! { <span class="emblem"><Icon shape /></span> })}
                <Heading title lead />
                {children()}
            </main>
            <footer><LanguageSwitcher /></footer>
        </Document>
    }
    .into_any()
}

#[component]
pub(crate) fn AccountPage(title: String, lead: String, children: Children) -> impl IntoView {
    let visit = Visit::current();
    let is_staff =
        visit.session.as_ref().is_some_and(|session| session.account.must_have_authenticator());
    let navigation = view! {
        <nav aria-label=t!("account-navigation")>
            <NavigationLink href="/account" shape=Shape::Person label=t!("account-title") />
            <NavigationLink href="/account/security" shape=Shape::Shield label=t!("security-title") />
            <NavigationLink href="/account/devices" shape=Shape::Computer label=t!("devices-title") />
            <NavigationLink href="/account/billing" shape=Shape::Card label=t!("billing-plan") />
            <NavigationLink href="/account/limits" shape=Shape::Chart label=t!("limits-title") />
            <NavigationLink href="/account/privacy" shape=Shape::Eye label=t!("privacy-title") />
            {is_staff.then(|| view! { <NavigationLink href="/admin" shape=Shape::Sliders label=t!("admin-navigation") /> })}
        </nav>
    };
    let banner = visit.is_at_cap.then(|| {
        let link = (visit.path() != "/account/limits").then(|| view! { " "<a href="/account/limits">{t!("limits-title")}</a> });
        let text = pforte_core::Error::SpendLimitReached.message(visit.language());
        view! { <p class="callout warning" role="status"><Icon shape=Shape::Warning /><span>{text}{link}</span></p> }
    });
    view! { <SidePage title lead class="account-page" navigation=navigation.into_any()>{banner}{children()}</SidePage> }
}

#[component]
pub(crate) fn SidePage(
    title: String,
    lead: String,
    class: &'static str,
    navigation: AnyView,
    children: Children,
) -> impl IntoView {
    let email = Visit::current().session.as_ref().map(|session| session.account.email.readable());
    view! {
        <Document title=title.clone() class>
            <a class="skip-link" href="#content">{t!("skip-to-content")}</a>
            <header class="top-bar">
                <Brand />
                <span class="who">{email}</span>
                <Form action=SignOut::PATH>
                    <button class="button quiet"><Icon shape=Shape::SignOut />{t!("sign-out")}</button>
                </Form>
            </header>
            {navigation}
            <main id="content">
                <Heading title lead=Some(lead) />
                {children()}
            </main>
        </Document>
    }
    .into_any()
}

#[component]
pub(crate) fn WidePage(title: String, lead: String, children: Children) -> impl IntoView {
    view! {
        <Document title=title.clone() class="wide-page">
            <header class="top-bar"><Brand /></header>
            <main>
                <Heading title lead=Some(lead) />
                {children()}
            </main>
        </Document>
    }
    .into_any()
}

#[component]
fn Brand() -> impl IntoView {
    let site = Visit::current().call.site.clone();
    let logo = match site.logo_url.clone() {
        Some(url) => view! { <img src=url alt="" /> }.into_any(),
        None => view! { <span class="mark"><Icon shape=Shape::Gate /></span> }.into_any(),
    };
    view! { <a class="brand" href="/">{logo}<span>{site.name.clone()}</span></a> }
}

/// The page's title, and below it whatever the last form has to say.
#[component]
fn Heading(title: String, lead: Option<String>) -> impl IntoView {
    let flash = Visit::current().flash.clone();
    let callout = |class, role, shape, text: String| {
        view! { <p class=class role=role><Icon shape /><span>{text}</span></p> }
    };
    view! {
        <h1 tabindex="-1">{title}</h1>
        {lead.map(|lead| view! { <p class="lead">{lead}</p> })}
        {flash.notice.map(|text| callout("callout success", "status", Shape::Check, text))}
        {flash.alert.map(|text| callout("callout danger", "alert", Shape::Warning, text))}
    }
}

#[component]
pub(crate) fn NavigationLink(
    #[prop(into)] href: String,
    /// Another page that belongs under it.
    #[prop(optional)]
    also: &'static str,
    shape: Shape,
    label: String,
) -> impl IntoView {
    let current = [href.split('?').next().unwrap_or_default(), also]
        .contains(&Visit::current().path())
        .then_some("page");
    view! { <a href=href aria-current=current><Icon shape />{label}</a> }
}

#[component]
fn LanguageSwitcher() -> impl IntoView {
    let visit = Visit::current();
    // Switching loads the page anew, which would lose what is shown only once.
    let can_switch = visit.flash.shown_once.is_empty();
    let others =
        Language::ALL.into_iter().filter(|language| can_switch && *language != visit.language());
    let switches = others.map(|language| {
        view! {
            <Form action=SetLanguage::PATH>
                <Hidden name="language" value=language.code() />
                <button class="button quiet" lang=language.code()>
                    <Icon shape=Shape::Globe />
                    {language.own_name()}
                </button>
            </Form>
        }
    });
    switches.collect_view()
}
