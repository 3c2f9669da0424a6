//! What admins see of accounts, and do with them.

mod edit;
mod find;
mod standing;
#[cfg(test)]
mod tests;

pub use edit::{Edit, GrantsEdit, edit, set_grants};
pub use find::{Record, devices, get, id_of, list, sign_ins};
pub use standing::{
    activate, anonymise, deactivate, end_sessions, lock, reset_authenticator, unlock,
};
