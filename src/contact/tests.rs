use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;

use super::*;
use crate::listing::Filters;
use crate::secret::Token;
use crate::testing::{ANN, BOB, World, days, seeded, token_in};

const DESK: &str = "desk@example.com";

fn form<'a>(name: &'a str, message: &'a str) -> Form<'a> {
    Form { name, email: BOB, message, consent: false, language: Language::English }
}

async fn ask_for_consent(world: &World) -> Option<Token> {
    send(&world.browser().call(), Form { consent: true, ..form("Bob", "News, please") })
        .await
        .unwrap();
    world.mails().await.iter().find(|mail| mail.plain.contains("/consent?")).map(token_in)
}

#[tokio::test]
async fn the_first_admin_is_told_until_there_is_a_contact_address() {
    let world = World::new().await;
    world.staff(ANN, "agency_owner").await;
    world.mails().await;
    for told in [ANN, DESK] {
        send(&world.browser().call(), form("Cheap Pills", "Buy now")).await.unwrap();
        let mails = world.mails().await;
        let to = |address| mails.iter().find(|mail| mail.to == address).unwrap();
        assert!(mails.len() == 2 && to(told).plain.contains("Buy now"));
        let confirmation = format!("{}{}", to(BOB).plain, to(BOB).html);
        assert!(!confirmation.contains("Buy now") && !confirmation.contains("Pills"));
        set_contact_address(&world.console(), DESK).await.unwrap();
    }
    let stored = inbox(&world.console(), &Filters(Vec::new())).await.unwrap().items;
    for message in &stored {
        delete(&world.console(), message.id).await.unwrap();
    }
    assert!(stored.len() == 2 && !world.dump().await.contains("Buy now"));
}

#[tokio::test]
async fn bad_input_names_its_fields_and_one_address_cannot_be_flooded() {
    let world = World::new().await;
    let long = "ä".repeat(10_001);
    let refused =
        send(&world.browser().call(), Form { email: "bob", ..form(" ", &long) }).await.unwrap_err();
    let fields: Vec<_> =
        refused.field_messages(Language::English).into_iter().map(|(field, _)| field).collect();
    assert_eq!(fields, ["name", "email", "message"]);

    let mut outcomes = Vec::new();
    for _ in 0..12 {
        outcomes.push(send(&world.browser().call(), form("Bob", &long[2..])).await);
    }
    assert!(outcomes[0].is_ok() && matches!(outcomes[11], Err(Error::RateLimited { .. })));

    world.set_policy(serde_json::json!({ "contact_form": false })).await;
    assert_eq!(send(&world.browser().call(), form("Bob", "Hello")).await, Err(Error::NotFound));
}

#[tokio::test]
async fn one_link_confirms_a_consent_and_withdraws_it_for_good() {
    let world = World::new().await;
    let (call, token) = (world.browser().call(), ask_for_consent(&world).await.unwrap());
    let answer =
        async |answer| answer_consent(&call, &token, answer).await.map(|consent| consent.state);
    assert_eq!(consent_of(&call, &token).await.unwrap().state, ConsentState::Pending);
    assert_eq!(answer(Answer::Confirm).await, Ok(ConsentState::Confirmed));
    assert!(ask_for_consent(&world).await.is_none());

    world.pass(days(900));
    crate::purge::purge(&call).await.unwrap();
    assert_eq!(answer(Answer::Withdraw).await, Ok(ConsentState::Cancelled));
    assert_eq!(answer(Answer::Confirm).await, Err(Error::LinkInvalid));
    assert_eq!(world.values("SELECT id FROM contact_messages").await, [""; 0]);

    ask_for_consent(&world).await.unwrap();
    world.pass(days(8));
    assert_eq!(consent_of(&call, &token).await.unwrap().state, ConsentState::Cancelled);
    world.pass(days(3 * 365 + 1));
    crate::purge::purge(&call).await.unwrap();
    assert!(!world.dump().await.contains(BOB));
}

#[tokio::test]
async fn a_consent_expires_unconfirmed_and_its_link_works_in_its_own_tenant_only() {
    let world = World::new().await;
    let (call, token) = (world.browser().call(), ask_for_consent(&world).await.unwrap());
    let elsewhere = world.browser().on(&world.add_tenant("shop.example").await).call();
    assert!(matches!(
        answer_consent(&elsewhere, &token, Answer::Confirm).await,
        Err(Error::LinkInvalid)
    ));
    world.pass(days(8));
    assert!(matches!(
        answer_consent(&call, &token, Answer::Confirm).await,
        Err(Error::LinkInvalid)
    ));
    assert_eq!(
        consents(&world.console(), &Filters(Vec::new())).await.unwrap().items[0].state,
        ConsentState::Expired
    );
}

#[tokio::test]
async fn erasing_an_account_takes_only_what_is_under_an_address_that_it_proved() {
    let world = World::new().await;
    ask_for_consent(&world).await.unwrap();
    set_contact_address(&world.console(), BOB).await.unwrap();
    let erase_and_count = async || {
        let id = world.account(BOB).await.id;
        crate::account::admin::anonymise(&world.console(), id, None).await.unwrap();
        world.values("SELECT id FROM contact_messages UNION SELECT id FROM consents UNION SELECT id FROM tenants WHERE contact_email IS NOT NULL").await.len()
    };
    world.browser().link_for(BOB, crate::testing::PASSWORD).await;
    assert_eq!(erase_and_count().await, 3);
    assert_eq!(
        inbox(&world.console(), &Filters(Vec::new())).await.unwrap().items[0].email.as_str(),
        BOB
    );

    world.pass(days(1));
    world.member(BOB).await;
    assert_eq!(erase_and_count().await, 0);
    assert!(!world.dump().await.contains(BOB));
}

/// The one mail whose subject, headers and body all hold a stranger's text.
#[tokio::test]
async fn no_text_is_expanded_becomes_markup_or_adds_a_header() {
    const HOSTILE: &str = r#"x(\{\{ custom\.site_name \}\}|\{\{ email\.nope \}\}|\{\{|<b>|<img src=x>|&lt;|"|'|\r\nBcc: eve@example\.com|\n\n|\n\.\n|=\?utf-8\?q\?=0D=0A\?=|ä| ){0,6}x"#;
    let world = World::new().await;
    set_contact_address(&world.console(), DESK).await.unwrap();
    let (mut runner, mut sent, mut usual_shape) = (TestRunner::new(seeded(1)), 0, None);
    for _ in 0..60 {
        let [name, message] = [(); 2].map(|()| HOSTILE.new_tree(&mut runner).unwrap().current());
        world.pass(days(2));
        world.forget_mails().await;
        match send(&world.browser().call(), form(&name, &message)).await {
            Err(Error::Invalid(_)) if name.contains('\n') => continue,
            outcome => outcome.unwrap(),
        }
        sent += 1;
        world.mails().await;
        let files = world
            .folder()
            .join("mail")
            .read_dir()
            .unwrap()
            .map(|file| std::fs::read(file.unwrap().path()).unwrap());
        let mails: Vec<_> = files
            .map(|bytes| mail_parser::MessageParser::new().parse(&bytes).unwrap().into_owned())
            .collect();
        let mail = mails.iter().find(|mail| mail.reply_to().is_some()).unwrap();
        assert_eq!(mail.reply_to().unwrap().first().unwrap().address(), Some(BOB));

        let [plain, html] =
            [mail.body_text(0), mail.body_html(0)].map(|part| part.unwrap().replace("\r\n", "\n"));
        let message = message.replace("\r\n", "\n");
        assert!(
            plain.contains(&message) && html_escape::decode_html_entities(&html).contains(&message),
            "{message}"
        );
        let headers: Vec<_> =
            mail.headers().iter().map(|header| header.name().to_owned()).collect();
        let shape = (headers, html.matches(['<', '>', '"']).count());
        assert_eq!(&shape, usual_shape.get_or_insert(shape.clone()), "{name} {message}");
    }
    assert!(sent >= 20);
}
