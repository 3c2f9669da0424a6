//! RFC 6238 with SHA-1, 6 digits and 30 seconds, accepting one step either way.

use qrcode::QrCode;
use qrcode::render::svg;
use serde::{Deserialize, Serialize};
use totp_rs::Builder;

use crate::account::Account;
use crate::clock::Timestamp;
use crate::id::AccountId;
use crate::secret::{Sealed, ShortCode};
use crate::{Call, Error, Result};

#[derive(Serialize, Deserialize)]
pub(super) struct Secret(pub Vec<u8>);

/// What an authenticator app needs to know.
#[derive(Clone)]
pub struct Enrolment {
    /// In base32, for typing.
    pub key: String,
    pub otpauth_url: String,
    pub qr_svg: String,
}

impl Secret {
    pub fn new(call: &Call) -> Self {
        Self(call.core.random().bytes::<20>().to_vec())
    }

    pub fn seal(&self, call: &Call, account: AccountId) -> Result<Sealed> {
        call.core.keys.seal(&context(account), self)
    }

    pub fn unseal(call: &Call, account: AccountId, sealed: &Sealed) -> Result<Self> {
        let cause =
            || Error::Unavailable("an authenticator's secret cannot be decrypted".to_owned());
        call.core.keys.unseal(&context(account), sealed).ok_or_else(cause)
    }

    /// The time step that the code belongs to, if it is a current one.
    pub fn step_of(&self, code: &ShortCode, now: Timestamp) -> Option<i64> {
        let totp = self.builder().build_noncompliant();
        totp.check(code.expose(), now.seconds().unsigned_abs())?.try_into().ok()
    }

    pub fn enrolment(&self, site_name: &str, account: &Account) -> Result<Enrolment> {
        let totp = self
            .builder()
            .with_issuer(Some(label(site_name, 64)))
            .with_account_name(label(&account.email.readable(), 254))
            .build_noncompliant();
        let otpauth_url = totp.to_url().map_err(Error::internal)?;
        let qr = QrCode::new(&otpauth_url).map_err(Error::internal)?;
        let qr_svg = qr.render::<svg::Color>().build();
        let qr_svg = qr_svg.find("<svg").map_or(&*qr_svg, |start| &qr_svg[start..]).to_owned();
        Ok(Enrolment { key: totp.secret().to_base32(), otpauth_url, qr_svg })
    }

    fn builder(&self) -> Builder {
        Builder::new()
            .with_secret(self.0.clone())
            .with_digits(6)
            .with_step_duration(30)
            .with_skew(1)
    }
}

/// A colon separates issuer from account in the URL, and a long name makes the QR code too fine.
fn label(text: &str, longest: usize) -> String {
    let words: Vec<_> = text
        .split(|c: char| c == ':' || c.is_whitespace())
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ").chars().take(longest).collect()
}

fn context(account: AccountId) -> String {
    format!("authenticator {account}")
}
