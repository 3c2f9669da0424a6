//! Pforte's rules and queries, with no knowledge of HTTP or pages.
//!
//! Open a [`Core`] once. For each request make a [`Call`], which says who is asking at which
//! site, and hand it to a feature: [`registration::register`], [`sign_in::with_password`],
//! [`device::list`] and so on.

pub mod access;
pub mod account;
pub mod address;
pub mod audit;
pub mod authenticator;
pub mod backup;
pub mod binding;
pub mod calendar;
mod call;
pub mod captcha;
pub mod client;
pub mod clock;
pub mod contact;
pub mod dashboard;
pub mod database;
pub mod device;
pub mod edit;
pub mod error;
pub mod geo;
mod guessing;
pub mod id;
pub mod invitation;
pub mod language;
mod limit;
mod link;
pub mod listing;
pub mod mail;
pub mod owner;
pub mod password;
pub mod plan;
pub mod policy;
pub mod privacy;
mod purge;
pub mod random;
pub mod recovery;
pub mod registration;
pub mod risk;
pub mod secret;
mod service;
pub mod session;
pub mod sign_in;
pub mod telemetry;
pub mod tenant;
#[cfg(test)]
mod testing;
pub mod token;
pub mod transfer;
pub mod usage;

pub use call::Call;
pub use error::{Error, Result};
pub use service::{Config, Core, OpenError};
