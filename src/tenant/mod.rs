//! Tenants, their sites, and which site a request is for.

mod accent;
mod cookie_domain;
mod directory;
mod first_site;
mod site;
#[cfg(test)]
mod tests;

pub use accent::Accent;
pub use cookie_domain::CookieDomain;
pub(crate) use directory::Directory;
pub(crate) use first_site::set_up_first_site;
pub use first_site::{FirstSite, Update};
pub use site::{Landing, Site, SiteUrl};
