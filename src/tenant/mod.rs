//! Tenants, their sites, and which site a request is for.

mod accent;
mod directory;
mod first_site;
mod site;
#[cfg(test)]
mod tests;

pub use accent::Accent;
pub(crate) use directory::Directory;
pub use first_site::FirstSite;
pub(crate) use first_site::set_up_first_site;
pub use site::{Landing, Site, SiteUrl};
