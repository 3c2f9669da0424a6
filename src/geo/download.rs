//! Fetching a new database: beside the old one, checked, and only then put in its place.

use std::fs::{self, File};
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use flate2::read::MultiGzDecoder;
use reqwest::header::{ETAG, LAST_MODIFIED};
use reqwest::{Client, RequestBuilder, Response};
use tempfile::NamedTempFile;
use tokio::io::AsyncWriteExt;
use url::Url;

use super::GeoConfig;
use super::file::{self, Failure};

/// Packed or unpacked. The largest City database is about a quarter of this.
const MAX_BYTES: u64 = 512 << 20;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
const TAR_MAGIC: (usize, &[u8]) = (257, b"ustar");

pub(super) async fn fetch_if_changed(
    config: &GeoConfig,
    url: &Url,
    have_data: bool,
) -> Result<(), Failure> {
    let target = config.file();
    let folder = target.parent().unwrap_or(Path::new(".")).to_owned();
    let edition_file = PathBuf::from(format!("{}.edition", target.display()));
    // The client turns credentials in the URL into a header, and drops that when it is
    // redirected to another host.
    let client = Client::builder()
        .user_agent(concat!("pforte/", env!("CARGO_PKG_VERSION")))
        .connect_timeout(Duration::from_secs(20))
        .read_timeout(Duration::from_mins(1))
        .timeout(Duration::from_mins(30))
        .build()?;

    // MaxMind limits downloads per day, but not HEAD requests.
    if have_data && target.exists() {
        let offered = send(client.head(url.clone())).await.ok().as_ref().and_then(edition);
        if offered.is_some() && offered == tokio::fs::read_to_string(&edition_file).await.ok() {
            return Ok(());
        }
    }

    let response = send(client.get(url.clone())).await?;
    let edition = edition(&response).unwrap_or_default();
    tokio::fs::create_dir_all(&folder).await?;
    let packed = save(response, &folder).await?;
    let scratch = config.scratch.clone();
    tokio::task::spawn_blocking(move || {
        let mut database = unpack(packed, &folder)?;
        database.rewind()?;
        file::open(database.as_file_mut(), &scratch)?.verify()?;
        database.as_file().sync_all()?;
        database.persist(target)?;
        Ok(fs::write(edition_file, edition)?)
    })
    .await?
}

async fn send(request: RequestBuilder) -> Result<Response, Failure> {
    request.send().await.and_then(Response::error_for_status).map_err(describe)
}

/// Without the URL, which can hold a licence key.
fn describe(error: reqwest::Error) -> Failure {
    let error = error.without_url();
    let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |e| e.source());
    causes.map(ToString::to_string).collect::<Vec<_>>().join(": ").into()
}

fn edition(response: &Response) -> Option<String> {
    let header = response.headers().get(LAST_MODIFIED).or(response.headers().get(ETAG))?;
    header.to_str().ok().map(str::to_owned)
}

async fn save(mut response: Response, folder: &Path) -> Result<File, Failure> {
    let mut file = tokio::fs::File::from_std(tempfile::tempfile_in(folder)?);
    let mut received = 0;
    while let Some(chunk) = response.chunk().await.map_err(describe)? {
        received += chunk.len() as u64;
        if received > MAX_BYTES {
            return Err("the download is larger than 512 MiB".into());
        }
        file.write_all(&chunk).await?;
    }
    file.flush().await?;
    Ok(file.into_std().await)
}

/// Goes by content, since download URLs often have no telling ending.
fn unpack(mut packed: File, folder: &Path) -> Result<NamedTempFile, Failure> {
    packed.rewind()?;
    let (start, packed) = peek(packed)?;
    let plain: Box<dyn Read> = if start.starts_with(&GZIP_MAGIC) {
        Box::new(MultiGzDecoder::new(packed))
    } else {
        Box::new(packed)
    };
    let (start, mut plain) = peek(plain.take(MAX_BYTES))?;

    let mut database = NamedTempFile::new_in(folder)?;
    if start.get(TAR_MAGIC.0..).is_some_and(|rest| rest.starts_with(TAR_MAGIC.1)) {
        let mut archive = tar::Archive::new(&mut plain);
        let mut entries = archive.entries()?.map_while(Result::ok);
        let entry = entries.find(|entry| entry.path().is_ok_and(|path| is_database(&path)));
        io::copy(&mut entry.ok_or("the archive holds no .mmdb file")?, &mut database)?;
        // The checksum comes last.
        io::copy(&mut plain, &mut io::sink())?;
    } else {
        io::copy(&mut plain, &mut database)?;
    }
    Ok(database)
}

fn is_database(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.ends_with(".mmdb") && !name.starts_with('.')
}

/// The first bytes, and a reader that still begins with them.
fn peek(mut reader: impl Read) -> io::Result<(Vec<u8>, impl Read)> {
    let mut start = Vec::new();
    reader.by_ref().take(512).read_to_end(&mut start)?;
    Ok((start.clone(), io::Cursor::new(start).chain(reader)))
}
