//! An import by upload: the file is kept, encrypted, between its preview and the import itself.

use std::io::Cursor;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Import, Progress, Report, import};
use crate::access::{Permit, can};
use crate::clock::Timestamp;
use crate::database::{Reader, Sql};
use crate::id::UploadId;
use crate::secret::Sealed;
use crate::{Call, Error, Result};

pub const UPLOAD_LIMIT_KIB: u32 = 20 * 1024;
/// An import that has not reported for this long has died with its node.
const STALLED_AFTER: Duration = Duration::from_secs(30);

pub enum Upload {
    /// With the report of a dry run.
    Previewed(Report),
    Running {
        percent: i64,
    },
    Stalled,
    Done(Report),
}

/// Keeps the file, with the report of a dry run.
pub async fn keep(permit: &Permit<can::ImportUsers>, file: Vec<u8>) -> Result<UploadId> {
    let (call, encoded) = (&permit.call, BASE64_STANDARD.encode(&file));
    let report =
        import(permit, Import { file: Cursor::new(file), dry_run: true }, |_| async {}).await?;
    let id = call.core.new_id();
    let (report, content) =
        (call.core.keys.seal(&context(id), &report)?, call.core.keys.seal(&context(id), &encoded)?);
    let mut tx = permit.begin().await?;
    let earlier = call
        .sql("DELETE FROM uploads WHERE tenant_id = $1 AND created_by = $2 AND percent IS NULL");
    earlier.bind(permit.id()).run(&mut tx).await?;
    call.sql("INSERT INTO uploads (tenant_id, id, created_by, report_sealed, updated_at) VALUES ($1, $2, $3, $4, $5)")
        .bind(id).bind(permit.id()).bind(report).bind(call.now()).run(&mut tx).await?;
    call.sql("INSERT INTO upload_files (tenant_id, id, content_sealed) VALUES ($1, $2, $3)")
        .bind(id)
        .bind(content)
        .run(&mut tx)
        .await?;
    tx.commit().await?;
    Ok(id)
}

/// Only for whoever uploaded it.
pub async fn upload(permit: &Permit<can::ImportUsers>, id: UploadId) -> Result<Upload> {
    state(permit, &mut permit.call.reader(), id).await
}

/// Starts the import in the background, unless it is running or done.
pub async fn begin_import(permit: Permit<can::ImportUsers>, id: UploadId) -> Result<()> {
    let (call, mut tx) = (permit.call.clone(), permit.begin().await?);
    if matches!(state(&permit, &mut tx, id).await?, Upload::Running { .. } | Upload::Done(_)) {
        return Ok(());
    }
    note_percent(&call, id, 0).run(&mut tx).await?;
    tx.commit().await?;
    tokio::spawn(async move {
        if let Err(error) = run(&permit, id).await {
            tracing::error!(%error, "an import stopped early");
        }
    });
    Ok(())
}

async fn run(permit: &Permit<can::ImportUsers>, id: UploadId) -> Result<()> {
    let call = &permit.call;
    let select = call
        .sql("SELECT content_sealed FROM upload_files WHERE tenant_id = $1 AND id = $2")
        .bind(id);
    let (sealed,) = select.one(&mut call.reader()).await?;
    let file =
        BASE64_STANDARD.decode(unseal::<String>(call, id, sealed)?).map_err(Error::internal)?;
    let length = file.len().max(1) as u64;
    let tell = |progress: Progress| {
        let update =
            note_percent(call, id, (progress.bytes_read * 100 / length).min(99).cast_signed());
        async move {
            // The import matters more than its progress bar.
            if let Ok(mut tx) = call.begin().await
                && update.run(&mut tx).await.is_ok()
            {
                let _ = tx.commit().await;
            }
        }
    };
    let report = import(permit, Import { file: Cursor::new(file), dry_run: false }, tell).await?;
    let mut tx = call.begin().await?;
    call.sql("DELETE FROM upload_files WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .run(&mut tx)
        .await?;
    call.sql(
        "UPDATE uploads SET percent = 100, report_sealed = $3 WHERE tenant_id = $1 AND id = $2",
    )
    .bind(id)
    .bind(call.core.keys.seal(&context(id), &report)?)
    .run(&mut tx)
    .await?;
    tx.commit().await
}

async fn state(
    permit: &Permit<can::ImportUsers>,
    from: &mut Reader,
    id: UploadId,
) -> Result<Upload> {
    let call = &permit.call;
    let select = call.sql("SELECT report_sealed, percent, updated_at FROM uploads WHERE tenant_id = $1 AND id = $2 AND created_by = $3");
    let (report, percent, updated_at): (Sealed, Option<i64>, Timestamp) =
        select.bind(id).bind(permit.id()).optional(from).await?.ok_or(Error::NotFound)?;
    Ok(match percent {
        None => Upload::Previewed(unseal(call, id, report)?),
        Some(100) => Upload::Done(unseal(call, id, report)?),
        Some(_) if call.now().since(updated_at) > STALLED_AFTER => Upload::Stalled,
        Some(percent) => Upload::Running { percent },
    })
}

fn note_percent(call: &Call, id: UploadId, percent: i64) -> Sql {
    call.sql("UPDATE uploads SET percent = $3, updated_at = $4 WHERE tenant_id = $1 AND id = $2")
        .bind(id)
        .bind(percent)
        .bind(call.now())
}

fn unseal<T: serde::de::DeserializeOwned>(call: &Call, id: UploadId, sealed: Sealed) -> Result<T> {
    call.core
        .keys
        .unseal(&context(id), &sealed)
        .ok_or_else(|| Error::Unavailable("an upload cannot be decrypted".to_owned()))
}

fn context(id: UploadId) -> String {
    format!("upload {id}")
}
