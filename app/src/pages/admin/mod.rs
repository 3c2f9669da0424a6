//! `/admin/…`. The agency's staff pick the tenant with `?tenant=`, so each tab has its own.

pub(super) mod audit;
pub(super) mod dashboard;
pub(super) mod devices;
mod frame;
pub(super) mod import;
pub(super) mod inbox;
pub(super) mod invitations;
pub(super) mod mail;
pub(super) mod plans;
pub(super) mod policy;
pub(super) mod sign_ins;
pub(super) mod site;
pub(super) mod sites;
pub(super) mod templates;
pub(super) mod tenants;
pub(super) mod user;
pub(super) mod users;

use std::str::FromStr;

use leptos::prelude::*;
use leptos::server_fn::ServerFn;
use pforte_core::access::{Needs, Permission, Permit, Staff};
use pforte_core::listing::Listing;
use pforte_core::mail::editor::TEMPLATE_LIMIT_KIB;
use pforte_core::tenant::LOGO_LIMIT_KIB;
use pforte_core::transfer::UPLOAD_LIMIT_KIB;
use pforte_core::{Error, Result};

use super::Page;
use crate::form::{Goto, Refusal};
use crate::text::t;
use crate::visit::Visit;

/// For a form that is larger than others may be.
#[derive(Clone, Copy)]
pub struct UploadLimit {
    pub kib: u32,
    /// What is large is text in its fields, and not a file.
    pub is_typed: bool,
    pub sender: Permission,
}

pub fn upload_limit(action: &str) -> Option<UploadLimit> {
    let (kib, is_typed, sender) = match action {
        tenants::CreateTenant::PATH | site::SaveLook::PATH => {
            (LOGO_LIMIT_KIB, false, Permission::EditSites)
        }
        import::UploadAccounts::PATH => (UPLOAD_LIMIT_KIB, false, Permission::ImportUsers),
        templates::edit::SaveTemplate::PATH | super::PREVIEW_PATH => {
            (TEMPLATE_LIMIT_KIB, true, Permission::EditTemplates)
        }
        _ => return None,
    };
    Some(UploadLimit { kib, is_typed, sender })
}

type FieldMessages = Vec<(String, String)>;

/// An admin's visit.
#[derive(Clone)]
struct Desk {
    visit: Visit,
    staff: Staff,
}

impl Desk {
    async fn open(visit: Visit) -> Result<Self> {
        let tenant = visit
            .param("tenant")
            .filter(|id| !id.is_empty())
            .map(|id| id.parse().map_err(|_| Error::NotFound));
        let staff = Staff::new(&visit.call, visit.signed_in()?, tenant.transpose()?).await?;
        Ok(Self { visit, staff })
    }

    /// For a server function.
    async fn posted() -> Result<Self> {
        Self::open(Visit::current()).await
    }

    /// For a view.
    fn current() -> Self {
        expect_context()
    }

    fn permit<P: Needs>(&self) -> Result<Permit<P>> {
        self.staff.permit()
    }

    fn may(&self, permission: Permission) -> bool {
        self.staff.may(permission)
    }

    fn id<Id: FromStr>(&self, name: &str) -> Result<Id> {
        self.visit.param(name).and_then(|id| id.parse().ok()).ok_or(Error::NotFound)
    }

    /// `None` if the form has no such field.
    fn field(&self, name: &str) -> Option<String> {
        self.visit.param(name)
    }

    fn is_ticked(&self, name: &str) -> bool {
        crate::form::is_ticked(self.field(name))
    }

    fn version(&self) -> Option<i64> {
        self.field("version").map(|version| version.parse().unwrap_or(-1))
    }

    /// An admin page of the same tenant.
    fn href(&self, page: &str) -> String {
        if self.staff.tenant() == self.visit.call.tenant() {
            return page.to_owned();
        }
        format!(
            "{page}{}tenant={}",
            if page.contains('?') { '&' } else { '?' },
            self.staff.tenant()
        )
    }

    fn back(&self, notice: String) -> Result<Goto, Refusal> {
        Ok(Goto::page(self.visit.back_to(self.field("_page"), &self.href("/admin"))).saying(notice))
    }

    fn saved(&self) -> Result<Goto, Refusal> {
        self.back(t!("saved"))
    }

    fn view<View: IntoView + 'static>(
        self,
        view: impl FnOnce() -> View + Send + 'static,
    ) -> Result<Page> {
        Ok(Page::view(move || {
            provide_context(self);
            view()
        }))
    }

    /// A filter that cannot be read is a message at its field, above an empty list.
    fn or_faults<T>(&self, listed: Result<Listing<T>>) -> Result<(Listing<T>, FieldMessages)> {
        match listed {
            Err(error @ Error::Invalid(_)) => Ok((
                Listing { items: Vec::new(), next_cursor: None },
                error.field_messages(self.visit.language()),
            )),
            other => Ok((other?, Vec::new())),
        }
    }
}
