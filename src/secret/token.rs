use std::convert::Infallible;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use subtle::ConstantTimeEq;

use crate::database::text_column;
use crate::random::Random;

const ALPHABET: &[u8] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
/// 256 bits' worth of the alphabet.
const LENGTH: usize = 43;

/// An unguessable secret held by a client. Only its [`Hash`] can be stored.
///
/// It has letters and digits only, because mail programs cut punctuation off the end of a link.
#[derive(Clone)]
pub struct Token(String);

impl Token {
    pub fn new(random: &dyn Random) -> Self {
        Self(random.text(ALPHABET, LENGTH))
    }

    /// A token that whoever knows the random `secret` can work out, but not the other way round.
    pub(crate) fn one_way(purpose: &str, secret: &[u8]) -> Self {
        Self::from_digest(&Sha256::new().chain_update(purpose).chain_update(secret).finalize())
    }

    pub(super) fn from_digest(digest: &[u8]) -> Self {
        Self(hex::encode(digest))
    }

    /// `None` for text that cannot be a token.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let plausible =
            (32..=64).contains(&text.len()) && text.bytes().all(|b| b.is_ascii_alphanumeric());
        plausible.then(|| Self(text.to_owned()))
    }

    pub fn expose(&self) -> &str {
        &self.0
    }

    pub fn hash(&self) -> Hash {
        Hash::of_random(self.0.as_bytes())
    }
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_bytes().ct_eq(other.0.as_bytes()).into()
    }
}

impl std::fmt::Debug for Token {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Token(..)")
    }
}

/// What is stored in place of a secret.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Hash(String);

impl Hash {
    /// Only for secrets too long to guess; short ones need [`super::Keyring::hash`].
    pub(crate) fn of_random(secret: &[u8]) -> Self {
        Self::from_digest(&Sha256::digest(secret))
    }

    pub(super) fn from_digest(digest: &[u8]) -> Self {
        Self(hex::encode(digest))
    }
}

impl std::fmt::Display for Hash {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

text_column!(Hash, |hash: &Hash| hash.0.clone(), |text: &str| Ok::<_, Infallible>(Hash(
    text.to_owned()
)));
