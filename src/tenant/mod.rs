//! Tenants, their sites, and which site a request is for.

mod accent;
mod api_key;
mod cookie_domain;
mod directory;
mod first_site;
mod logo;
mod manage;
mod site;
mod site_edit;
#[cfg(test)]
mod tests;

pub use accent::Accent;
pub use api_key::{ApiKey, Backend, api_keys, create_api_key, revoke_api_key};
pub use cookie_domain::CookieDomain;
pub(crate) use directory::Directory;
pub(crate) use first_site::set_up_first_site;
pub use first_site::{FirstSite, Update};
pub use logo::{LOGO_LIMIT_KIB, Logo};
pub use manage::{NewTenant, Tenant, create, get, list, rename};
pub(crate) use manage::{begin_edit, finish_edit};
pub use site::{Landing, Site, SiteUrl};
pub use site_edit::{SiteEdit, SiteRecord, add_site, edit_site, site, sites};
