//! Tokens for other programs: signed access tokens, and the refresh tokens that renew them.

mod access;
mod key;
mod key_set;
mod refresh;
#[cfg(test)]
mod tests;
mod verified;

pub use access::{AccessToken, Signer, authenticate};
pub use key::{PublicKey, SigningKey};
pub(crate) use key_set::KeySet;
pub use key_set::{GivenKeys, Rotation};
pub(crate) use refresh::first_refresh_token;
pub use refresh::refresh;
pub(crate) use verified::Verified;
