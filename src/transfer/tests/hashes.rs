use super::{counts, imported};
use crate::Error;
use crate::error::Fault;
use crate::testing::{ANN, World};

/// Made with Python's bcrypt, argon2-cffi, passlib and hashlib.
const HASHES: &str = include_str!("hashes.csv");
/// Too short for today's rules.
const OLD_PASSWORD: &str = "Käse 1";

#[tokio::test]
async fn every_kind_of_hash_signs_in_and_is_then_replaced() {
    let world = World::new().await;
    assert_eq!(counts(&imported(&world, HASHES, false).await.unwrap()), [15, 0, 0]);
    assert!(world.mails().await.is_empty());
    let dump = world.dump().await;
    for (email, hash) in HASHES.lines().skip(1).filter_map(|line| line.split_once(',')) {
        let is_fast = email.starts_with("sha256") || email.starts_with("php");
        assert_eq!(dump.contains(hash.trim_matches('"')), !is_fast, "{email}");
        assert_eq!(
            world.browser().sign_in(email, "Käse 2").await,
            Err(Error::InvalidCredentials),
            "{email}"
        );
        for spelling in [OLD_PASSWORD, "Ka\u{308}se 1"] {
            assert!(world.browser().sign_in(email, spelling).await.is_ok(), "{email}");
        }
    }
    assert_eq!(
        world.values("SELECT id FROM accounts WHERE password_hash LIKE '$argon2id$%'").await.len(),
        15
    );
}

#[tokio::test]
async fn bcrypt_looks_at_the_first_72_bytes() {
    let (world, long) = (World::new().await, "a long passphrase ".repeat(5));
    let hash = bcrypt::hash_with_salt(&long[..72], 4, [7; 16]).unwrap();
    imported(&world, format!("email,password\n{ANN},{hash}"), false).await.unwrap();
    assert!(world.browser().sign_in(ANN, &long).await.is_ok());
}

#[tokio::test]
async fn a_hash_that_would_stall_the_server_or_is_none_is_refused() {
    let world = World::new().await;
    let (tag, salt) = ("A".repeat(86) + "==", "c2FsdHNhbHRzYWx0");
    for (hash, fault) in [
        (format!("$2b$31${}", ".".repeat(53)), Fault::HashTooCostly),
        (format!("$argon2id$v=19$m=4194304,t=1,p=1${salt}${salt}"), Fault::HashTooCostly),
        (format!("$argon2i$v=19$m=65536,t=9999,p=1${salt}${salt}"), Fault::HashTooCostly),
        (format!("pbkdf2_sha256$2000000000$salt${}=", "A".repeat(43)), Fault::HashTooCostly),
        (format!("scrypt$1048576$salt$8$1${tag}"), Fault::HashTooCostly),
        (format!("scrypt$16384$salt$8$999${tag}"), Fault::HashTooCostly),
        (format!("$P$S{}", ".".repeat(30)), Fault::HashTooCostly),
        (format!("$P$ä{}", ".".repeat(29)), Fault::HashUnknown),
        ("pbkdf2_sha256$1$salt$".to_owned(), Fault::HashUnknown),
        ("$2y$10$short".to_owned(), Fault::HashUnknown),
        ("my plain password".to_owned(), Fault::HashUnknown),
    ] {
        assert_eq!(world.core.import_hash(&hash).unwrap().err(), Some(fault), "{hash}");
    }
}

#[tokio::test]
async fn wordpress_hashed_a_quote_with_a_backslash() {
    let world = World::new().await;
    imported(
        &world,
        format!("user_email,user_pass\n{ANN},$P$5SMmsMbvzlRF6WJEhjdAeE0bqIAHxV1"),
        false,
    )
    .await
    .unwrap();
    assert!(world.browser().sign_in(ANN, "O'Neil").await.is_ok());
}
