use std::io::Write;
use std::sync::{Arc, Mutex};

use axum::extract::{Request, State};
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Redirect};
use flate2::write::GzEncoder;
use tempfile::TempDir;

use super::sample::{BHUTAN, BOXFORD, LINKOPING, SAN_DIEGO};
use super::*;
use crate::language::Language::{English, German};
use crate::testing::{ANN, START, World, days, minutes};

fn city(built_at: u64) -> Vec<u8> {
    sample::database("GeoLite2-City", built_at).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn tar_gz(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive
            .append_data(&mut header, format!("GeoLite2-City_20270112/{name}"), *content)
            .unwrap();
    }
    gzip(&archive.into_inner().unwrap())
}

fn geo_in(folder: &TempDir, url: Option<String>) -> Geo {
    let (path, url) = (folder.path().join(DEFAULT_FILE_NAME), url.map(|url| url.parse().unwrap()));
    Geo::new(GeoConfig { path, url, scratch: folder.path().to_owned() })
}

fn edition(geo: &Geo) -> Option<i64> {
    geo.locate(BOXFORD.parse().unwrap()).and(geo.built_at()).map(Timestamp::seconds)
}

#[derive(Default)]
struct Mirror {
    /// `None` answers 500.
    file: Option<Vec<u8>>,
    modified: u32,
    redirect_to: Option<String>,
    /// Method and `Authorization` of each request.
    requests: Vec<(Method, Option<String>)>,
}

async fn mirror() -> (String, Arc<Mutex<Mirror>>) {
    async fn answer(
        State(mirror): State<Arc<Mutex<Mirror>>>,
        request: Request,
    ) -> impl IntoResponse {
        let mut mirror = mirror.lock().unwrap();
        let authorization = request.headers().get("authorization");
        let authorization = authorization.map(|value| value.to_str().unwrap().to_owned());
        mirror.requests.push((request.method().clone(), authorization));
        match (&mirror.redirect_to, &mirror.file) {
            (Some(url), _) => Redirect::temporary(url).into_response(),
            (_, Some(file)) => {
                ([("last-modified", mirror.modified.to_string())], file.clone()).into_response()
            }
            _ => StatusCode::INTERNAL_SERVER_ERROR.into_response(),
        }
    }
    let state = Arc::<Mutex<Mirror>>::default();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}/download", listener.local_addr().unwrap());
    let router = axum::Router::new().fallback(answer).with_state(state.clone());
    tokio::spawn(axum::serve(listener, router).into_future());
    (url, state)
}

fn offer(mirror: &Mutex<Mirror>, file: Option<Vec<u8>>) {
    let mut mirror = mirror.lock().unwrap();
    (mirror.file, mirror.modified) = (file, mirror.modified + 1);
}

#[tokio::test]
async fn places_are_named_in_both_languages_without_their_unknown_parts() {
    let world = World::new().await;
    let locate = |ip: &str| world.core.geo.locate(ip.parse().unwrap());
    for (ip, english, german) in [
        (BOXFORD, "Boxford, England, United Kingdom", "Boxford, England, Vereinigtes Königreich"),
        (
            LINKOPING,
            "Linköping, Östergötland County, Sweden",
            "Linköping, Östergötland County, Schweden",
        ),
        (
            SAN_DIEGO,
            "San Diego, California, United States",
            "San Diego, Kalifornien, Vereinigte Staaten",
        ),
        (BHUTAN, "Bhutan", "Bhutan"),
    ] {
        let place = locate(ip).unwrap();
        assert_eq!((place.name(English), place.name(German)), (english, german));
    }
    assert_eq!(locate(&format!("::ffff:{BOXFORD}")), locate(BOXFORD));
    assert_eq!([locate("203.0.113.1"), locate("10.0.0.1"), locate("::1")], [None, None, None]);
}

#[tokio::test]
async fn sign_in_works_with_a_missing_or_broken_database() {
    for name in ["missing.mmdb", "key"] {
        let world = World::new().await;
        let world = world.other_node(|config| config.geo.path.push(name)).await.unwrap();
        world.member(ANN).await;
        let device =
            world.browser().at(BOXFORD).signed_in_by_code(ANN).await.devices().await.remove(0);
        assert_eq!((device.whereabouts.ip.as_str(), &device.whereabouts.place), (BOXFORD, &None));
    }
}

#[tokio::test]
async fn a_file_overwritten_in_place_is_picked_up_unless_it_is_broken() {
    let folder = TempDir::new().unwrap();
    let geo = geo_in(&folder, None);
    for (content, expected) in [(city(1), 1), (b"half a copy".to_vec(), 1), (city(2), 2)] {
        let before = edition(&geo);
        std::fs::write(&geo.config.path, content).unwrap();
        assert_eq!(edition(&geo), before);
        geo.refresh().await;
        assert_eq!(edition(&geo), Some(expected));
    }
}

#[tokio::test]
async fn every_packing_is_downloaded_and_swapped_in() {
    let (url, mirror) = mirror().await;
    let folder = TempDir::new().unwrap();
    let geo = geo_in(&folder, Some(url));
    let archive =
        tar_gz(&[("README.txt", b"text"), ("._City.mmdb", b"fork"), ("City.mmdb", &city(3))]);
    for (expected, file) in (1..).zip([city(1), gzip(&city(2)), archive]) {
        offer(&mirror, Some(file));
        assert!(geo.refresh().await);
        assert_eq!(edition(&geo), Some(expected));
    }
}

#[tokio::test]
async fn an_unchanged_file_is_not_downloaded_again_after_a_restart() {
    let (url, mirror) = mirror().await;
    let folder = TempDir::new().unwrap();
    offer(&mirror, Some(city(1)));
    for _ in 0..2 {
        let geo = geo_in(&folder, Some(url.clone()));
        geo.reload().await;
        assert!(geo.refresh().await);
    }
    assert_eq!(mirror.lock().unwrap().requests, [(Method::GET, None), (Method::HEAD, None)]);
}

#[tokio::test]
async fn a_failed_download_keeps_the_old_file() {
    let (url, mirror) = mirror().await;
    let folder = TempDir::new().unwrap();
    let geo = geo_in(&folder, Some(url));
    offer(&mirror, Some(city(1)));
    geo.refresh().await;

    let mut damaged = city(2);
    damaged[..60].fill(0xff);
    for bad in [
        None,
        Some(Vec::new()),
        Some(b"<html>Sign in to the hotel's network</html>".to_vec()),
        Some(gzip(&city(2))[..200].to_vec()),
        Some(tar_gz(&[("README.txt", b"text")])),
        Some(sample::database("GeoLite2-ASN", 2).unwrap()),
        Some(damaged),
    ] {
        offer(&mirror, bad);
        assert!(!geo.refresh().await);
        assert_eq!(edition(&geo), Some(1));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 2, "nothing is left behind");
    let restarted = geo_in(&folder, None);
    restarted.reload().await;
    assert_eq!(edition(&restarted), Some(1));
}

#[tokio::test]
async fn credentials_do_not_follow_a_redirect_to_another_host() {
    let ((front_url, front), (storage_url, storage)) = (mirror().await, mirror().await);
    front.lock().unwrap().redirect_to = Some(storage_url);
    offer(&storage, Some(city(1)));
    let folder = TempDir::new().unwrap();
    assert!(geo_in(&folder, Some(front_url.replace("//", "//42:key@"))).refresh().await);
    assert_eq!(front.lock().unwrap().requests, [(Method::GET, Some("Basic NDI6a2V5".to_owned()))]);
    assert_eq!(storage.lock().unwrap().requests, [(Method::GET, None)]);
}

#[test]
fn the_next_refresh_is_at_three_utc_or_within_an_hour_of_a_failure() {
    assert_eq!(refresh::pause(START, true), minutes(19 * 60));
    assert_eq!(refresh::pause(START + minutes(19 * 60), true), days(1));
    assert_eq!(refresh::pause(START, false), minutes(60));
    assert_eq!(refresh::pause(START + minutes(19 * 60 - 5), false), minutes(5));
}

#[tokio::test]
async fn a_database_is_stale_after_thirty_days() {
    let world = World::new().await;
    world.pass(days(29));
    assert!(!world.core.geo_is_stale());
    world.pass(days(1));
    assert!(world.core.geo_is_stale());
}
