//! A site's logo. Its address changes with its content, so it can be cached for good.

use base64::prelude::{BASE64_STANDARD, Engine};
use sha2::{Digest, Sha256};

use crate::database::{Sql, Tx};
use crate::error::Fault;
use crate::id::SiteId;
use crate::{Call, Core, Error, Result};

pub const LOGO_LIMIT_KIB: u32 = 1024;

pub struct Logo {
    pub media_type: String,
    pub bytes: Vec<u8>,
}

impl Core {
    /// Logos are public, and the agency's pages show every site's.
    pub async fn logo(&self, site: SiteId) -> Result<Logo> {
        let tenant = self.site(site).ok_or(Error::NotFound)?.tenant_id;
        let select = Sql::of_tenant(
            tenant,
            "SELECT media_type, base64 FROM logos WHERE tenant_id = $1 AND site_id = $2",
        );
        let (media_type, encoded): (String, String) = select
            .bind(site)
            .optional(&mut self.database.reader())
            .await?
            .ok_or(Error::NotFound)?;
        Ok(Logo { media_type, bytes: BASE64_STANDARD.decode(encoded).map_err(Error::internal)? })
    }
}

pub(super) async fn store(
    call: &Call,
    tx: &mut Tx,
    site: SiteId,
    file: Option<&[u8]>,
) -> Result<()> {
    call.sql("DELETE FROM logos WHERE tenant_id = $1 AND site_id = $2").bind(site).run(tx).await?;
    if let Some(file) = file {
        if file.len() > LOGO_LIMIT_KIB as usize * 1024 {
            return Err(Error::TooLarge { limit_kib: LOGO_LIMIT_KIB });
        }
        call.sql(
            "INSERT INTO logos (tenant_id, site_id, media_type, base64) VALUES ($1, $2, $3, $4)",
        )
        .bind(site)
        .bind(media_type(file).ok_or_else(|| Fault::NotAnImage.at("logo"))?)
        .bind(BASE64_STANDARD.encode(file))
        .run(tx)
        .await?;
    }
    let url = file.map(|file| format!("/logo/{site}/{}", hex::encode(&Sha256::digest(file)[..8])));
    call.sql("UPDATE sites SET logo_url = $3 WHERE tenant_id = $1 AND id = $2")
        .bind(site)
        .bind(url)
        .run(tx)
        .await
        .map(drop)
}

/// By its content, never by what the upload claims.
fn media_type(file: &[u8]) -> Option<&'static str> {
    let start = String::from_utf8_lossy(&file[..file.len().min(2048)]);
    match file {
        [0x89, b'P', b'N', b'G', ..] => Some("image/png"),
        [0xff, 0xd8, 0xff, ..] => Some("image/jpeg"),
        [b'G', b'I', b'F', b'8', ..] => Some("image/gif"),
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => Some("image/webp"),
        _ => (start.contains("<svg") && !start.contains("<html")).then_some("image/svg+xml"),
    }
}
