//! Who may do what. Roles map to permissions, and code asks for a permission.
//!
//! An admin operation takes a [`Permit`], which only the check in [`Staff::permit`] can make.

mod permission;
mod permit;
mod role;

pub use permission::{Needs, Permission, Permissions, can};
pub use permit::{Permit, Staff};
pub use role::Role;
