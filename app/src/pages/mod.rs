//! One module for each page, with the server functions of its forms.
//!
//! A page is an async function that loads what it needs and returns a view. So its status, cookies
//! and redirects are settled before the first byte is rendered.

mod account;
mod admin;
mod api_reference;
mod approval;
mod authenticator_setup;
mod billing;
mod confirm;
mod contact;
mod devices;
mod invite;
mod landing;
mod language;
mod limits;
mod login;
mod mailbox;
mod owner;
mod privacy;
mod problem;
mod recovery;
mod register;
mod second_factor;
mod security;
mod verify_email;

use leptos::prelude::*;
use pforte_core::{Error, Result};

pub(crate) use account::SignOut;
pub use admin::{UploadLimit, upload_limit};
pub use api_reference::api_reference;
pub use contact::CONTACT_ACTION;
pub use landing::{detour, sign_in_url};
pub(crate) use language::SetLanguage;
pub use problem::problem;

use crate::visit::Visit;

/// The one page that also takes a posted form.
pub const PREVIEW_PATH: &str = "/admin/preview";

pub enum Page {
    View(Box<dyn FnOnce() -> AnyView + Send>),
    Redirect(String),
    /// Someone else's HTML, for a frame in which it can do nothing.
    Sandboxed(String),
    /// To be saved as a file.
    JsonFile(String),
    AuditFile(Box<pforte_core::audit::CsvExport>),
}

impl Page {
    fn with_banner(self, is_at_cap: bool) -> Self {
        match self {
            Self::View(view) if is_at_cap => Self::view(|| {
                provide_context(Visit::current().changed(|facts| facts.is_at_cap = true));
                view()
            }),
            other => other,
        }
    }

    fn json_file(content: &serde_json::Value) -> Self {
        Self::JsonFile(format!("{content:#}\n"))
    }

    fn view<View: IntoView + 'static>(view: impl FnOnce() -> View + Send + 'static) -> Self {
        Self::View(Box::new(|| view().into_any()))
    }
}

macro_rules! pages {
    ($($path:literal => $page:path,)+) => {
        pub const PATHS: &[&str] = &[$($path),+];

        async fn route(visit: Visit) -> Result<Page> {
            match visit.path() {
                $($path => Box::pin($page(visit)).await,)+
                _ => Err(Error::NotFound),
            }
        }
    };
}

pages! {
    "/" => landing::page,
    "/login" => login::page,
    "/register" => register::page,
    "/verify-email" => verify_email::page,
    "/2fa/verify" => second_factor::page,
    "/2fa/setup" => authenticator_setup::page,
    "/2fa/backup-codes" => authenticator_setup::codes_page,
    "/2fa/new-backup-codes" => confirm::new_codes_page,
    "/2fa/turn-off" => confirm::turn_off_page,
    "/approve" => approval::page,
    "/confirm-password" => confirm::password_page,
    "/forgot-password" => recovery::forgot_page,
    "/reset-password" => recovery::reset_page,
    "/setup" => owner::first_page,
    "/recover" => owner::rescue_page,
    "/.well-known/change-password" => security::well_known,
    "/account" => account::page,
    "/account/security" => security::page,
    "/account/devices" => devices::page,
    "/account/billing" => billing::page,
    "/account/limits" => limits::page,
    "/account/privacy" => privacy::page,
    "/account/data.json" => privacy::download,
    "/confirm-address" => privacy::confirm_address_page,
    "/keep-account" => privacy::keep_account_page,
    "/invite" => invite::page,
    "/contact" => contact::page,
    "/consent" => contact::consent_page,
    "/admin" => admin::dashboard::page,
    "/admin/users" => admin::users::page,
    "/admin/user" => admin::user::page,
    "/admin/invitations" => admin::invitations::page,
    "/admin/sign-ins" => admin::sign_ins::page,
    "/admin/devices" => admin::devices::page,
    "/admin/audit" => admin::audit::page,
    "/admin/plans" => admin::plans::page,
    "/admin/sites" => admin::sites::page,
    "/admin/site" => admin::site::page,
    "/admin/mail" => admin::mail::page,
    "/admin/inbox" => admin::inbox::page,
    "/admin/templates" => admin::templates::page,
    "/admin/template" => admin::templates::edit::page,
    "/admin/preview" => admin::templates::preview::page,
    "/admin/policy" => admin::policy::page,
    "/admin/import" => admin::import::page,
    "/admin/tenants" => admin::tenants::page,
    "/admin/new-tenant" => admin::tenants::new_page,
    "/admin/user.json" => admin::user::download,
    "/admin/audit.csv" => admin::audit::download,
    "/mailbox" => mailbox::page,
}

/// The page at the visit's address, or the way to whatever has to come first.
pub async fn load(visit: Visit) -> Result<Page> {
    let account = visit.session.as_ref().map(|session| &session.account);
    let lacks_authenticator =
        account.is_some_and(|a| a.must_have_authenticator() && !a.has_authenticator);
    if lacks_authenticator && visit.path().starts_with("/account") {
        let landing = visit.call.site.landing(&visit.address);
        return Ok(Page::Redirect(landing::carrying("/2fa/setup", landing.as_ref())));
    }
    let is_at_cap = match account.filter(|_| visit.path().starts_with("/account")) {
        Some(account) => pforte_core::usage::is_at_cap(&visit.call, account).await?,
        None => false,
    };
    route(visit.clone())
        .await
        .map(|page| page.with_banner(is_at_cap))
        .or_else(|error| detour(&visit, &error, &visit.address).map(Page::Redirect).ok_or(error))
}
