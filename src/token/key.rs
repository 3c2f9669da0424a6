//! P-256 keys, and their form as JSON Web Keys.

use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING as ES256, EcdsaKeyPair, KeyPair};
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::database::json_column;
use crate::{Error, Result};

const COORDINATE_BYTES: usize = 32;
/// The first byte of a point that has both coordinates.
const UNCOMPRESSED: u8 = 4;

/// The coordinates are in base64url.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PublicKey {
    pub kid: String,
    pub x: String,
    pub y: String,
}

json_column!(PublicKey);

#[derive(Clone)]
pub struct SigningKey {
    pub(super) public: PublicKey,
    pub(super) pkcs8: Vec<u8>,
}

#[derive(Deserialize)]
struct Jwk {
    kty: String,
    crv: String,
    kid: Option<String>,
    x: String,
    y: String,
    d: Option<String>,
}

impl Jwk {
    fn parse(json: &str) -> Option<Self> {
        serde_json::from_str(json).ok().filter(|jwk: &Self| jwk.kty == "EC" && jwk.crv == "P-256")
    }

    fn point(&self) -> Option<Vec<u8>> {
        Some([vec![UNCOMPRESSED], decode(&self.x)?, decode(&self.y)?].concat())
    }
}

fn decode(number: &str) -> Option<Vec<u8>> {
    BASE64_URL_SAFE_NO_PAD.decode(number).ok().filter(|bytes| bytes.len() == COORDINATE_BYTES)
}

impl PublicKey {
    /// Also takes a private key, and keeps its public part.
    pub fn from_jwk(json: &str) -> Option<Self> {
        let jwk = Jwk::parse(json)?;
        Some(Self::new(&jwk.point()?, jwk.kid))
    }

    /// Without a `kid`, its RFC 7638 thumbprint names it.
    fn new(point: &[u8], kid: Option<String>) -> Self {
        let (x, y) = point[1..].split_at(COORDINATE_BYTES);
        let (x, y) = (BASE64_URL_SAFE_NO_PAD.encode(x), BASE64_URL_SAFE_NO_PAD.encode(y));
        let thumbprint =
            Sha256::digest(format!(r#"{{"crv":"P-256","kty":"EC","x":"{x}","y":"{y}"}}"#));
        Self { kid: kid.unwrap_or_else(|| BASE64_URL_SAFE_NO_PAD.encode(thumbprint)), x, y }
    }
}

impl SigningKey {
    /// `None` unless it is a private P-256 key whose parts belong together.
    pub fn from_jwk(json: &str) -> Option<Self> {
        let jwk = Jwk::parse(json)?;
        let private = decode(jwk.d.as_ref()?)?;
        let pair =
            EcdsaKeyPair::from_private_key_and_public_key(&ES256, &private, &jwk.point()?).ok()?;
        Self::new(&pair, jwk.kid).ok()
    }

    pub fn public(&self) -> &PublicKey {
        &self.public
    }

    pub(super) fn generate() -> Result<Self> {
        Self::new(&EcdsaKeyPair::generate(&ES256).map_err(Error::internal)?, None)
    }

    fn new(pair: &EcdsaKeyPair, kid: Option<String>) -> Result<Self> {
        let pkcs8 = pair.to_pkcs8v1().map_err(Error::internal)?.as_ref().to_vec();
        Ok(Self { public: PublicKey::new(pair.public_key().as_ref(), kid), pkcs8 })
    }
}
