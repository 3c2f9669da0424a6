use std::time::Duration;

use jsonwebtoken::dangerous::insecure_decode_claims;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};

use super::{refusal, signed_in};
use crate::testing::{START, days, minutes};
use crate::token::{PublicKey, SigningKey, Verified, authenticate};
use crate::{Error, device, session};

#[tokio::test]
async fn a_token_says_whose_it_is_and_lasts_seven_minutes_plus_leeway() {
    let (world, _, mut app) = signed_in().await;
    let jwt = app.refresh().await.unwrap();
    let (call, session) = (app.call(), authenticate(&app.call(), &jwt).await.unwrap());
    let expected = json!({
        "iss": "https://login.example.com", "aud": call.tenant(), "tid": call.tenant(),
        "sub": session.account.id, "sid": session.id, "roles": ["user"], "plan": "FREE",
        "iat": START.seconds(), "exp": START.seconds() + 420,
    });
    assert_eq!(insecure_decode_claims::<Value>(&jwt).unwrap(), expected);

    world.pass(minutes(9) - Duration::from_secs(1));
    assert_eq!(refusal(&app, &jwt).await, None);
    world.pass(Duration::from_secs(1));
    assert_eq!(refusal(&app, &jwt).await, Some(Error::Unauthenticated));
}

#[tokio::test]
async fn a_token_does_not_outlast_its_session() {
    let (world, _, mut app) = signed_in().await;
    world.pass(days(7) - minutes(1));
    let claims: Value = insecure_decode_claims(app.refresh().await.unwrap()).unwrap();
    assert_eq!(claims["exp"], (START + days(7)).seconds());
    world.pass(minutes(1));
    assert_eq!(app.refresh().await, Err(Error::SessionRevoked));
}

#[tokio::test]
async fn a_token_that_differs_in_any_way_that_matters_is_refused() {
    let (world, _, mut app) = signed_in().await;
    let claims: Value = insecure_decode_claims(app.refresh().await.unwrap()).unwrap();
    let key = world.core.signing_key().await.unwrap();
    let sign = |algorithm, signer: &EncodingKey, claims: &Value| {
        let header = Header { kid: Some(key.public.kid.clone()), ..Header::new(algorithm) };
        jsonwebtoken::encode(&header, claims, signer).unwrap()
    };
    let ours = EncodingKey::from_ec_der(&key.pkcs8);
    assert_eq!(refusal(&app, &sign(Algorithm::ES256, &ours, &claims)).await, None);

    let mut forged = vec![
        sign(
            Algorithm::ES256,
            &EncodingKey::from_ec_der(&SigningKey::generate().unwrap().pkcs8),
            &claims,
        ),
        sign(
            Algorithm::HS256,
            &EncodingKey::from_secret(key.public.x.as_bytes()).unwrap(),
            &claims,
        ),
        "not.a.token".to_owned(),
    ];
    let (other_id, later) = (json!(app.site.id), json!(START.seconds() + 121));
    let changes = [
        ("iss", json!("https://other.example")),
        ("aud", other_id.clone()),
        ("tid", other_id.clone()),
        ("sub", other_id),
        ("iat", later.clone()),
        ("nbf", later),
    ];
    let omissions = ["iss", "aud", "tid", "exp", "sid"].map(|claim| (claim, Value::Null));
    for (claim, value) in changes.into_iter().chain(omissions) {
        let mut changed = claims.clone();
        changed[claim] = value;
        changed.as_object_mut().unwrap().retain(|_, value| !value.is_null());
        forged.push(sign(Algorithm::ES256, &ours, &changed));
    }
    for (number, jwt) in forged.iter().enumerate() {
        for _ in 0..2 {
            assert_eq!(refusal(&app, jwt).await, Some(Error::Unauthenticated), "case {number}");
        }
    }
}

#[test]
fn a_signature_is_checked_once_for_each_token_and_key_and_a_bad_one_every_time() {
    let verified = Verified::default();
    let key = SigningKey::generate().unwrap().public;
    let same_name = PublicKey { kid: key.kid.clone(), ..SigningKey::generate().unwrap().public };
    assert!(!verified.is_signed(&key, "a.b.c", || false));
    assert!(verified.is_signed(&key, "a.b.c", || true));
    assert!(verified.is_signed(&key, "a.b.c", || panic!("checked again")));
    for (key, jwt) in [(&key, "a.B.c"), (&key, "a.b.C"), (&same_name, "a.b.c")] {
        assert!(!verified.is_signed(key, jwt, || false), "{jwt}");
    }
}

#[tokio::test]
async fn tokens_do_not_work_in_another_tenant() {
    let (world, _, mut app) = signed_in().await;
    let jwt = app.refresh().await.unwrap();
    let mut visitor = app.on(&world.add_tenant("login.acme.example").await);
    assert_eq!(refusal(&visitor, &jwt).await, Some(Error::Unauthenticated));
    assert_eq!(visitor.refresh().await, Err(Error::Unauthenticated));
}

#[tokio::test]
async fn an_end_shows_at_the_very_next_request() {
    for way in ["sign out", "remove the device", "end the licence"] {
        let (world, browser, mut app) = signed_in().await;
        let jwt = app.refresh().await.unwrap();
        let held = authenticate(&app.call(), &jwt).await.unwrap();
        match way {
            "sign out" => session::sign_out(&app.call(), &held).await.unwrap(),
            "remove the device" => {
                device::remove(&browser.call(), &browser.session().await.unwrap(), held.device_id)
                    .await
                    .unwrap()
            }
            _ => world.execute("UPDATE accounts SET valid_until = 1").await,
        }
        let expected =
            if way == "end the licence" { Error::LicenceExpired } else { Error::SessionRevoked };
        assert_eq!(refusal(&app, &jwt).await, Some(expected), "{way}");
        assert!(app.refresh().await.is_err(), "{way}");
    }
}
