use super::*;
use crate::Error;
use crate::language::Language::English;
use crate::secret::Token;
use crate::sign_in::Step::{Totp, TotpSetup};
use crate::testing::{ANN, BOB, OTHER_PASSWORD, PASSWORD, World, race};

#[tokio::test]
async fn the_first_owner_needs_no_mail_and_whoever_had_the_address_keeps_nothing() {
    let world = World::new().await;
    let mut earlier = world.member(ANN).await;
    earlier.set_up_authenticator().await;
    assert_eq!(world.core.has_owner().await, Ok(false));
    create_first(&world.core.console(), ANN, OTHER_PASSWORD).await.unwrap();
    create_first(&world.core.console(), BOB, "ignored").await.unwrap();
    assert!(!earlier.is_signed_in().await);
    assert_eq!(earlier.sign_in(ANN, PASSWORD).await, Err(Error::InvalidCredentials));

    let mut owner = world.browser();
    assert_eq!(owner.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(TotpSetup)));
    assert!(world.mails().await.is_empty());
    let shown = async |at: &crate::testing::Browser| {
        crate::sign_in::begin_setup(&at.call(), at.attempt.as_ref().unwrap()).await.unwrap().key
    };
    let scanned = shown(&owner).await;
    world.pass(crate::testing::minutes(20));
    owner.sign_in(ANN, OTHER_PASSWORD).await.unwrap();
    assert_eq!(shown(&owner).await, scanned, "installing the app took longer than the step");
    owner.finish_forced_setup().await.unwrap();
    assert!(owner.devices().await[0].trusted);
    assert_eq!(owner.session().await.unwrap().roles().last(), Some("agency_owner"));
    assert_eq!(world.values("SELECT mailbox_waived FROM accounts").await, ["0"]);
}

#[tokio::test(flavor = "multi_thread")]
async fn the_printed_link_makes_one_owner_and_only_in_the_agency() {
    let world = World::new().await;
    let token = world.core.first_owner_token();
    let customer = world.browser().on(&world.add_tenant("login.acme.example").await).call();
    assert_eq!(may_claim(&customer, token.expose()).await, Ok(false));
    assert_eq!(may_claim(&world.browser().call(), &"a".repeat(64)).await, Ok(false));

    let claims =
        (0..10).map(|n| (world.browser().call(), token.clone(), format!("owner{n}@example.com")));
    let results = race(claims.map(|(call, token, email)| async move {
        claim_first(&call, token.expose(), &email, PASSWORD, English).await
    }))
    .await;
    assert_eq!(
        results.iter().filter(|result| matches!(result, Err(Error::LinkInvalid))).count(),
        9
    );
    assert_eq!(world.values("SELECT state FROM accounts").await, ["active"]);
}

#[tokio::test]
async fn a_rescue_link_gives_an_owner_a_new_password_and_authenticator_once() {
    let world = World::new().await;
    world.member(BOB).await;
    let console = world.core.console();
    create_first(&console, ANN, PASSWORD).await.unwrap();
    let mut lost = world.browser();
    lost.sign_in(ANN, PASSWORD).await.unwrap();
    let (old_phone, _) = lost.finish_forced_setup().await.unwrap();
    assert_eq!(issue_rescue_link(&console, BOB).await, Err(Error::NotFound));
    let url = issue_rescue_link(&console, ANN).await.unwrap();
    assert!(lost.is_signed_in().await);
    world.execute("UPDATE accounts SET state = 'locked', valid_until = 1").await;

    let token = Token::parse(url.strip_prefix("https://login.example.com/recover?token=").unwrap())
        .unwrap();
    let mut owner = world.browser();
    let outcome = rescue(&owner.call(), &token, OTHER_PASSWORD).await.unwrap();
    assert_eq!(owner.follow(outcome), Some(TotpSetup));
    assert_eq!(rescue(&owner.call(), &token, OTHER_PASSWORD).await.err(), Some(Error::LinkInvalid));
    owner.finish_forced_setup().await.unwrap();
    assert!(owner.is_signed_in().await && !lost.is_signed_in().await);
    assert_eq!(lost.sign_in(ANN, OTHER_PASSWORD).await, Ok(Some(Totp)));
    assert_eq!(lost.enter_code(&old_phone.next_code(&world)).await, Err(Error::CodeInvalid));
}
