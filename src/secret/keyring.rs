use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;

use aes_gcm::aead::{Aead, Payload};
use aes_gcm::{Aes256Gcm, KeyInit};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use hmac::{Hmac, Mac};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::Sha256;

use super::{Hash, MasterKey, Token};
use crate::clock::Timestamp;
use crate::database::{Database, Sql, text_column};
use crate::random::Random;
use crate::{Error, OpenError, Result};

const HASHING: &str = "hashing";
const SEALING: &str = "sealing";
const NONCE_BYTES: usize = 12;

type Key = [u8; 32];

/// An encrypted value: the key's generation, a dot, then nonce and ciphertext in base64.
#[derive(Clone, Debug)]
pub struct Sealed(pub String);

text_column!(Sealed, |sealed: &Sealed| sealed.0.clone(), |text: &str| Ok::<_, Infallible>(Sealed(
    text.to_owned()
)));

/// The working keys. They live in the database under the master key, so that the master key can
/// change without touching what they protect.
pub struct Keyring {
    hashing: Key,
    sealing: BTreeMap<i64, Key>,
    random: Arc<dyn Random>,
}

impl Keyring {
    pub(crate) async fn open(
        database: &Database,
        master: &MasterKey,
        random: Arc<dyn Random>,
        now: Timestamp,
    ) -> Result<Self, OpenError> {
        let mut tx = database.begin().await?;
        for purpose in [HASHING, SEALING] {
            Sql::across_tenants(
                "INSERT INTO secret_keys (purpose, generation, sealed, created_at)
                 VALUES ($1, 1, $2, $3) ON CONFLICT DO NOTHING",
            )
            .bind(purpose)
            .bind(encrypt(&master.0, purpose, &random.bytes::<32>(), &*random)?)
            .bind(now)
            .run(&mut tx)
            .await?;
        }
        let rows: Vec<(String, i64, String)> =
            Sql::across_tenants("SELECT purpose, generation, sealed FROM secret_keys")
                .all(&mut tx)
                .await?;

        let mut keyring = Self { hashing: Key::default(), sealing: BTreeMap::new(), random };
        for (purpose, generation, sealed) in rows {
            let key = decrypt(&master.0, &purpose, &sealed).and_then(|key| key.try_into().ok());
            let key = key.ok_or(OpenError::WrongKey)?;
            if purpose == HASHING {
                keyring.hashing = key;
            } else {
                keyring.sealing.insert(generation, key);
            }
        }
        tx.commit().await?;
        Ok(keyring)
    }

    /// Purpose, generation and ciphertext of every working key, and of one more for sealing.
    pub(super) fn sealed_under(
        &self,
        master: &MasterKey,
    ) -> Result<Vec<(&'static str, i64, String)>> {
        let next = self.sealing.keys().max().map_or(1, |last| last + 1);
        let sealing = self.sealing.iter().map(|(generation, key)| (SEALING, *generation, *key));
        let all = sealing.chain([(SEALING, next, self.random.bytes()), (HASHING, 1, self.hashing)]);
        all.map(|(purpose, generation, key)| {
            Ok((purpose, generation, encrypt(&master.0, purpose, &key, &*self.random)?))
        })
        .collect()
    }

    /// Encrypts `value`. It opens only with the same `context`, so it cannot be moved elsewhere.
    pub fn seal(&self, context: &str, value: &impl Serialize) -> Result<Sealed> {
        let (generation, key) =
            self.sealing.last_key_value().ok_or_else(|| Error::internal("no sealing key"))?;
        let plain = serde_json::to_vec(value).map_err(Error::internal)?;
        Ok(Sealed(format!("{generation}.{}", encrypt(key, context, &plain, &*self.random)?)))
    }

    pub fn unseal<T: DeserializeOwned>(&self, context: &str, sealed: &Sealed) -> Option<T> {
        let (generation, ciphertext) = sealed.0.split_once('.')?;
        let key = self.sealing.get(&generation.parse().ok()?)?;
        serde_json::from_slice(&decrypt(key, context, ciphertext)?).ok()
    }

    /// A hash that cannot be reversed by trying all values without the key.
    pub(crate) fn hash(&self, parts: &[&str]) -> Hash {
        Hash::from_digest(&mac(&self.hashing, "hash", parts))
    }

    /// A token that can be issued again later without being stored.
    pub(crate) fn derive_token(&self, parts: &[&str]) -> Token {
        Token::from_digest(&mac(&self.hashing, "token", parts))
    }
}

impl Hash {
    /// Like [`Keyring::hash`], under a key of the caller's.
    pub(crate) fn keyed(key: &[u8], parts: &[&str]) -> Self {
        Self::from_digest(&mac(key, "hash", parts))
    }
}

fn mac(key: &[u8], usage: &str, parts: &[&str]) -> [u8; 32] {
    let mut mac = <Hmac<Sha256> as hmac::KeyInit>::new_from_slice(key)
        .expect("HMAC takes a key of any length");
    for part in std::iter::once(&usage).chain(parts) {
        mac.update(&(part.len() as u64).to_be_bytes());
        mac.update(part.as_bytes());
    }
    mac.finalize().into_bytes().into()
}

fn encrypt(key: &Key, context: &str, plain: &[u8], random: &dyn Random) -> Result<String> {
    let nonce = random.bytes::<NONCE_BYTES>();
    let ciphertext = Aes256Gcm::new(key.into())
        .encrypt(&nonce.into(), Payload { msg: plain, aad: context.as_bytes() })
        .map_err(Error::internal)?;
    Ok(BASE64_URL_SAFE_NO_PAD.encode([&nonce[..], &ciphertext].concat()))
}

pub(super) fn decrypt(key: &Key, context: &str, encoded: &str) -> Option<Vec<u8>> {
    let bytes = BASE64_URL_SAFE_NO_PAD.decode(encoded).ok()?;
    let (nonce, ciphertext) = bytes.split_first_chunk::<NONCE_BYTES>()?;
    Aes256Gcm::new(key.into())
        .decrypt(nonce.into(), Payload { msg: ciphertext, aad: context.as_bytes() })
        .ok()
}
