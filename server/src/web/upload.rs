//! Forms that carry a file or a long text. The sender is checked before anything large is read.

use axum::body::{Body, Bytes};
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use multer::Multipart;
use pforte_app::pages::UploadLimit;
use pforte_app::visit::Visit;
use pforte_core::Error;
use pforte_core::access::Staff;

use super::header;
use super::submission::{LIMIT_KIB, read_up_to};

pub struct Upload {
    /// The other fields, as a form without a file would send them.
    pub fields: Bytes,
    /// `None` if none was chosen.
    pub file: Result<Option<Vec<u8>>, Error>,
}

/// `None` unless this request is such a form.
pub fn limit_of(request: &Parts) -> Option<UploadLimit> {
    let is_multipart = header(&request.headers, CONTENT_TYPE)?.starts_with("multipart/form-data");
    pforte_app::pages::upload_limit(request.uri.path()).filter(|_| is_multipart)
}

pub async fn read(
    visit: &Visit,
    request: &Parts,
    body: Body,
    UploadLimit { kib: limit_kib, is_typed, sender }: UploadLimit,
) -> Result<Upload, Error> {
    if !Staff::new(&visit.call, visit.signed_in()?, None).await?.holds(sender) {
        return Err(Error::Forbidden);
    }
    let too_large = Error::TooLarge { limit_kib };
    // Twice the limit, so that a file just over it gets a message in the form that keeps what was typed.
    let body = read_up_to(body, 2 * limit_kib)
        .await
        .map_err(|error| if error == Error::Malformed { error } else { too_large.clone() })?;
    let boundary =
        multer::parse_boundary(header(&request.headers, CONTENT_TYPE).unwrap_or_default())
            .map_err(|_| Error::Malformed)?;

    let mut parts = Multipart::new(futures::stream::iter([Ok::<_, Error>(body)]), boundary);
    let (mut fields, mut file) = (Vec::new(), None);
    while let Some(part) = parts.next_field().await.map_err(|_| Error::Malformed)? {
        let (name, is_file) =
            (part.name().unwrap_or_default().to_owned(), part.file_name().is_some());
        let content = part.bytes().await.map_err(|_| Error::Malformed)?;
        if !is_file {
            fields.push((name, String::from_utf8_lossy(&content).into_owned()));
        } else if !content.is_empty() {
            file = Some(content.to_vec());
        }
    }
    let fields = form_urlencoded::Serializer::new(String::new()).extend_pairs(fields).finish();
    if !is_typed && fields.len() > LIMIT_KIB as usize * 1024 {
        return Err(Error::TooLarge { limit_kib: LIMIT_KIB });
    }
    let fits = file.as_ref().is_none_or(|file| file.len() <= limit_kib as usize * 1024);
    Ok(Upload { fields: fields.into(), file: if fits { Ok(file) } else { Err(too_large) } })
}
