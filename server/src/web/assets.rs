//! Static files from within the binary. Their URLs change with their content, so they are cached
//! for good.

use axum::extract::Path;
use axum::http::HeaderMap;
use axum::http::header::{
    ACCEPT_ENCODING, CACHE_CONTROL, CONTENT_ENCODING, CONTENT_SECURITY_POLICY, CONTENT_TYPE, VARY,
};
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use axum::{Extension, Router};
use pforte_app::visit::Assets;
use pforte_core::tenant::Accent;

use axum::extract::rejection::PathRejection;
use pforte_core::id::SiteId;
use pforte_core::{Call, Error};

use super::{Problem, header};

struct Asset {
    name: &'static str,
    plain: &'static [u8],
    gzip: &'static [u8],
    brotli: &'static [u8],
}

// Defines `ROOT`, `HAS_WASM` and `FILES`.
include!(concat!(env!("OUT_DIR"), "/assets.rs"));

pub const ASSETS: Assets = Assets { root: ROOT, has_wasm: HAS_WASM };
const FOR_GOOD: &str = "public, max-age=31536000, immutable";
const CSS: &str = "text/css; charset=utf-8";

pub fn router() -> Router {
    Router::new()
        .route("/assets/{version}/{*name}", get(file))
        .route("/theme/{sheet}", get(theme))
        .route("/logo/{site}/{version}", get(logo))
        .route("/favicon.ico", get(async || Redirect::temporary(&format!("{ROOT}/icon.svg"))))
}

async fn logo(
    Extension(call): Extension<Call>,
    path: Result<Path<(SiteId, String)>, PathRejection>,
) -> Result<Response, Problem> {
    let Path((site, _)) = path.map_err(|_| Error::NotFound)?;
    let logo = call.core.logo(site).await?;
    // An SVG that is opened by itself must run nothing.
    let policy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:";
    let headers = [
        (CONTENT_TYPE, &*logo.media_type),
        (CACHE_CONTROL, FOR_GOOD),
        (CONTENT_SECURITY_POLICY, policy),
    ];
    Ok((headers, logo.bytes).into_response())
}

async fn file(
    path: Result<Path<(String, String)>, PathRejection>,
    headers: HeaderMap,
) -> Result<Response, Problem> {
    let Path((version, name)) = path.map_err(|_| Error::NotFound)?;
    let asset = FILES.iter().find(|asset| asset.name == name).ok_or(Error::NotFound)?;
    // During an upgrade another node's page may ask for its version. Ours is better than none,
    // but must not be kept under that name.
    let caching =
        if ROOT.strip_prefix("/assets/") == Some(&version) { FOR_GOOD } else { "no-store" };
    let content_type = match name.rsplit('.').next() {
        Some("css") => CSS,
        Some("js") => "text/javascript; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        _ => "application/octet-stream",
    };
    let packed = [("br", asset.brotli), ("gzip", asset.gzip)];
    let packed = packed.into_iter().find(|(coding, _)| accepts(&headers, coding));
    Ok((
        [(CONTENT_TYPE, content_type), (CACHE_CONTROL, caching), (VARY, "accept-encoding")],
        packed.map(|(coding, _)| [(CONTENT_ENCODING, coding)]),
        packed.map_or(asset.plain, |(_, bytes)| bytes),
    )
        .into_response())
}

/// A site's colours. They are a sheet of their own because pages allow no inline style.
async fn theme(sheet: Result<Path<String>, PathRejection>) -> Result<Response, Problem> {
    let accent = sheet.ok().and_then(|sheet| sheet.strip_suffix(".css")?.parse::<Accent>().ok());
    let accent = accent.ok_or(Error::NotFound)?;
    let css = format!(":root{{--accent:{accent};--on-accent:{}}}", accent.text_colour());
    Ok(([(CONTENT_TYPE, CSS), (CACHE_CONTROL, FOR_GOOD)], css).into_response())
}

fn accepts(headers: &HeaderMap, coding: &str) -> bool {
    header(headers, ACCEPT_ENCODING).unwrap_or_default().split(',').any(|offer| {
        let (name, weight) = offer.split_once(';').unwrap_or((offer, ""));
        let weight = weight.trim().strip_prefix("q=").and_then(|weight| weight.parse::<f32>().ok());
        name.trim() == coding && weight != Some(0.0)
    })
}
