//! Who may do what. Roles map to permissions, and code asks for a permission.
//!
//! An admin operation takes a [`Permit`], which only the check in [`Staff::permit`] can make.

mod owners;
mod people;
mod permission;
mod permit;
mod role;

pub(crate) use owners::keep_an_owner;
pub use people::People;
pub use permission::{Needs, Permission, Permissions, can};
pub use permit::{Permit, Staff};
pub use role::Role;
