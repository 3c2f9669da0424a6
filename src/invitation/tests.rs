use super::*;
use crate::Error;
use crate::account::admin;
use crate::registration::PasswordAnswer;
use crate::sign_in::Step;
use crate::testing::{ANN, BOB, Browser, OTHER_PASSWORD, PASSWORD, World, days, race, token_in};

fn to(email: &str, role: &str) -> Invite {
    Invite {
        email: email.to_owned(),
        role: Some(role.to_owned()),
        language: Some("de".to_owned()),
        site_id: None,
    }
}

async fn accepted(mut browser: Browser, token: &Token) -> Result<Option<Step>> {
    let outcome = accept(
        &browser.call(),
        Acceptance { token: token.expose(), password: PASSWORD, name: "Ann" },
    )
    .await?;
    Ok(browser.follow(outcome))
}

#[tokio::test(flavor = "multi_thread")]
async fn it_works_once_where_registration_is_closed_and_discards_a_strangers_password() {
    let world = World::new().await;
    let mut stranger = world.browser();
    let strangers_link = stranger.link_for(ANN, OTHER_PASSWORD).await;
    world.set_policy(serde_json::json!({ "registration": "invitation_only" })).await;
    invite(&world.console(), &to(" Ann@Example.COM ", "support")).await.unwrap();
    let mail = world.one_mail().await;
    assert_eq!(mail.subject, "Deine Einladung zu Pforte");

    let outcomes = race([(); 4].map(|()| {
        let (browser, token) = (world.browser(), token_in(&mail));
        async move { accepted(browser, &token).await }
    }))
    .await;
    assert_eq!(outcomes.into_iter().flatten().collect::<Vec<_>>(), [Some(Step::TotpSetup)]);
    assert_eq!(
        stranger.confirm(&strangers_link, PasswordAnswer::Chosen("")).await,
        Err(Error::LinkInvalid)
    );
    assert_eq!(stranger.sign_in(ANN, OTHER_PASSWORD).await, Err(Error::InvalidCredentials));
    assert_eq!(
        invite(&world.console(), &to(ANN, "user")).await.err(),
        Some(crate::error::Fault::EmailTaken.at("email"))
    );
}

#[tokio::test]
async fn it_expires_can_be_resent_and_once_revoked_blocks_no_new_one() {
    let world = World::new().await;
    let id = invite(&world.console(), &to(ANN, "user")).await.unwrap().id;
    let token = token_in(&world.one_mail().await);
    world.pass(days(7));
    assert_eq!(accepted(world.browser(), &token).await, Err(Error::LinkInvalid));
    resend(&world.console(), id).await.unwrap();
    world.one_mail().await;
    assert!(pending(&world.browser().call(), token.expose()).await.is_ok());
    assert_eq!(
        accepted(world.browser().on(&world.add_tenant("shop.example").await), &token).await,
        Err(Error::LinkInvalid)
    );

    revoke(&world.console(), id).await.unwrap();
    assert_eq!(accepted(world.browser(), &token).await, Err(Error::InviteRevoked));
    invite(&world.console(), &to(ANN, "user")).await.unwrap();
    assert_eq!(accepted(world.browser(), &token_in(&world.one_mail().await)).await, Ok(None));
}

#[tokio::test]
async fn an_admin_who_is_locked_leaves_no_way_back_by_invitation() {
    let world = World::new().await;
    let bob = world.staff(BOB, "admin").await;
    assert_eq!(
        invite(&bob.permit().await, &to(ANN, "agency_owner")).await.err(),
        Some(Error::Forbidden)
    );
    invite(&bob.permit().await, &to(ANN, "admin")).await.unwrap();
    let token = token_in(&world.one_mail().await);
    world.execute("UPDATE accounts SET valid_until = 1").await;
    assert_eq!(accepted(world.browser(), &token).await, Err(Error::InviteRevoked));
    world.execute("UPDATE accounts SET valid_until = NULL").await;
    admin::lock(&world.console(), world.account(BOB).await.id, None).await.unwrap();
    assert_eq!(accepted(world.browser(), &token).await, Err(Error::InviteRevoked));
}
