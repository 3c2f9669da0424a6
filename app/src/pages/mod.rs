//! One module for each page, with the server functions of its forms.
//!
//! A page is an async function that loads what it needs and returns a view. So its status, cookies
//! and redirects are settled before the first byte is rendered.

mod account;
mod api_reference;
mod devices;
mod landing;
mod language;
mod login;
mod mailbox;
mod problem;
mod register;
mod second_factor;
mod verify_email;

use leptos::prelude::*;
use pforte_core::{Error, Result};

pub(crate) use account::SignOut;
pub use api_reference::api_reference;
pub use landing::{sign_in_first, sign_in_url};
pub(crate) use language::SetLanguage;
pub use problem::problem;

use crate::visit::Visit;

pub enum Page {
    View(Box<dyn FnOnce() -> AnyView + Send>),
    Redirect(String),
    /// Someone else's HTML, for a frame in which it can do nothing.
    Sandboxed(String),
}

impl Page {
    fn view<View: IntoView + 'static>(view: impl FnOnce() -> View + Send + 'static) -> Self {
        Self::View(Box::new(|| view().into_any()))
    }
}

macro_rules! pages {
    ($($path:literal => $page:path,)+) => {
        pub const PATHS: &[&str] = &[$($path),+];

        async fn route(visit: Visit) -> Result<Page> {
            match visit.path() {
                $($path => $page(visit).await,)+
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
    "/account" => account::page,
    "/account/devices" => devices::page,
    "/mailbox" => mailbox::page,
}

/// The page at the visit's address. One that needs a session sends others to sign in first.
pub async fn load(visit: Visit) -> Result<Page> {
    match route(visit.clone()).await {
        Err(Error::Unauthenticated) => Ok(Page::Redirect(sign_in_first(&visit, &visit.address))),
        other => other,
    }
}
