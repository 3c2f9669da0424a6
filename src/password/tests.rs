use std::sync::Arc;

use proptest::prelude::*;

use super::*;
use crate::Error;
use crate::address::Email;
use crate::error::Fault;
use crate::random::SystemRandom;
use crate::testing::{ANN, CHEAP, OTHER_PASSWORD, PASSWORD, World, seeded};

#[test]
fn a_refused_password_gets_its_reason() {
    let owner = Email::parse("annabel.smith@bücher.example").unwrap();
    let fault = |text: &str| Password::chosen(text, Some(&owner)).err();
    assert_eq!(fault("äöüäöüäöü"), Some(Fault::PasswordTooShort));
    assert_eq!(fault(&"a\u{308}".repeat(9)), Some(Fault::PasswordTooShort));
    assert_eq!(fault(&"ä".repeat(257)), Some(Fault::PasswordTooLong));
    for own in
        ["Annabel.Smith@Bücher.example", "annabel.smith@xn--bcher-kva.example", "annabel.smith"]
    {
        assert_eq!(fault(own), Some(Fault::PasswordIsEmail), "{own}");
    }
    for leaked in ["1234567890", "qwertyuiop", "password123", "PASSWORD123", "basketball"] {
        assert_eq!(fault(leaked), Some(Fault::PasswordLeaked), "{leaked}");
    }
    for fine in ["äöüäöüäöüä", "only lower case", &"🔑".repeat(256)] {
        assert_eq!(fault(fine), None);
    }
}

#[tokio::test]
async fn the_default_hash_is_argon2id_at_the_promised_cost() {
    let hasher = Hasher::new(HashingConfig::default(), Arc::new(SystemRandom));
    let hash = hasher.hash(&Password::typed(PASSWORD).unwrap()).await.unwrap();
    assert!(hash.0.starts_with("$argon2id$v=19$m=65536,t=3,p=2$"));
    let parsed = argon2::PasswordHash::new(&hash.0).unwrap();
    assert_eq!((parsed.salt.unwrap().len(), parsed.hash.unwrap().len()), (16, 32));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn both_kernels_give_the_same_tags(
        text in "\\PC{1,40}",
        salt in any::<[u8; 16]>(),
        (memory_kib, passes, lanes) in (32..600u32, 1..4u32, 1..5u32),
    ) {
        let (password, cost) = (Password::typed(&text).unwrap(), Cost { memory_kib, passes, lanes });
        let hash = Kernel::Reference.sharing(1, 1).hash(&password, &salt, cost).unwrap();
        let wrong = Password::typed(&format!("{text}x")).unwrap();
        for kernel in [Kernel::Simd.sharing(4, 1), Kernel::Simd.sharing(4, 9), Kernel::Reference.sharing(4, 1)] {
            prop_assert_eq!(&hash.0, &kernel.hash(&password, &salt, cost).unwrap().0);
            prop_assert_eq!(kernel.verify(&password, &hash), Ok(true));
            prop_assert_eq!(kernel.verify(&wrong, &hash), Ok(false));
        }
    }
}

#[tokio::test]
async fn a_full_queue_refuses_at_once() {
    let config = HashingConfig { cost: CHEAP, workers: 1, queue: 0, ..HashingConfig::default() };
    let hasher = Hasher::new(config, Arc::new(SystemRandom));
    let password = Password::typed(PASSWORD).unwrap();
    let (release, released) = std::sync::mpsc::channel();
    let (busy, refused) = tokio::join!(biased; hasher.pool.run(move || Ok(released.recv())), async {
        let refused = hasher.hash(&password).await;
        release.send(()).unwrap();
        refused
    });
    assert!(busy.is_ok() && matches!(refused, Err(Error::Unavailable(_))));
    assert!(hasher.hash(&password).await.is_ok());
}

#[tokio::test]
async fn a_hash_of_another_cost_is_replaced_at_the_first_good_sign_in() {
    let world = World::new().await;
    let mut ann = world.member(ANN).await;
    ann.world = world.other_node(|config| config.hashing.cost.passes = 2).await.unwrap();
    let stored = async || world.values("SELECT password_hash FROM accounts").await.remove(0);

    ann.sign_in(ANN, OTHER_PASSWORD).await.unwrap_err();
    assert!(stored().await.contains("t=1"));
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
    assert!(stored().await.contains("t=2"));
    assert_eq!(ann.sign_in(ANN, PASSWORD).await, Ok(None));
    assert_eq!(world.audited("password_rehashed").await, 1);
}

#[test]
fn a_cheaper_old_hash_is_padded_up_to_todays_work() {
    let today = Cost::default();
    assert_eq!(today.beyond(None), Some(today));
    assert_eq!(
        today.beyond(Some(Cost { memory_kib: 16384, ..today })),
        Some(Cost { memory_kib: 49152, ..today })
    );
    assert_eq!(
        [today.beyond(Some(today)), today.beyond(Some(Cost { passes: 4, ..today }))],
        [None, None]
    );
}

#[tokio::test]
async fn the_meter_sees_through_patterns() {
    let call = World::new().await.browser().call();
    for (typed, expected) in [
        ("basketball", Strength::Refused(Fault::PasswordLeaked)),
        ("abcabcabcabcabcabc", Strength::Weak),
        ("P@ssword2026", Strength::Weak),
        (PASSWORD, Strength::Strong),
    ] {
        assert_eq!(strength(&call, typed).await, Ok(expected), "{typed}");
    }
}
