use super::*;
use crate::OpenError;
use crate::error::Fault;
use crate::random::SystemRandom;
use crate::testing::{ANN, PASSWORD, SeededRandom, World};

#[test]
fn tokens_have_only_letters_and_digits() {
    let random = SeededRandom::default();
    for _ in 0..1000 {
        let token = Token::new(&random);
        assert_eq!(token.expose().len(), 43);
        assert!(token.expose().bytes().all(|byte| byte.is_ascii_alphanumeric()));
        assert_eq!(Token::parse(token.expose()), Some(token));
    }
}

#[test]
fn a_code_is_read_however_it_was_pasted() {
    for typed in [
        "123456",
        "123 456",
        "123456\r\n",
        "123456\u{a0}",
        " 123-456",
        "\u{200b}123456.",
        "１２３４５６",
    ] {
        assert_eq!(ShortCode::parse(typed).unwrap().expose(), "123456", "{typed:?}");
    }
    for typed in ["", "12345", "1234567", "12345a", "a123456"] {
        assert_eq!(ShortCode::parse(typed).err(), Some(Fault::CodeMalformed), "{typed:?}");
    }
}

#[tokio::test]
async fn a_sealed_value_opens_after_a_restart_but_only_in_its_context_and_unchanged() {
    let world = World::new().await;
    let sealed = world.core.keys().seal("here", &"secret").unwrap();
    let restarted = world.other_node(|_| {}).await.unwrap();
    let keys = restarted.core.keys();
    assert_eq!(keys.unseal::<String>("here", &sealed).unwrap(), "secret");
    assert_eq!(keys.unseal::<String>("there", &sealed), None);
    for broken in [format!("{}AAAA", sealed.0), "1.".to_owned(), String::new()] {
        assert_eq!(keys.unseal::<String>("here", &Sealed(broken)), None);
    }
}

#[tokio::test]
async fn a_wrong_master_key_stops_the_start() {
    let world = World::new().await;
    let opened = world.other_node(|config| config.master_key = MasterKey::new(&SystemRandom)).await;
    assert!(matches!(opened, Err(OpenError::WrongKey)));
}

#[cfg(unix)]
#[tokio::test]
async fn the_generated_key_is_for_its_owner_only() {
    use std::os::unix::fs::PermissionsExt;
    let world = World::new().await;
    assert_eq!(world.folder().join("key").metadata().unwrap().permissions().mode() & 0o777, 0o600);
}

#[tokio::test]
async fn the_database_holds_no_secret_in_the_clear() {
    let world = World::new().await;
    let member = world.member(ANN).await;
    let mut other = world.browser();
    other.sign_in(ANN, PASSWORD).await.unwrap();
    world.browser().register("new@example.com", PASSWORD).await.unwrap();
    let while_queued = world.dump().await;

    let mails = world.mails().await;
    let find = |subject: &str| mails.iter().find(|mail| mail.subject == subject).unwrap();
    let code = crate::testing::code_in(find("Your login code"));
    let link = crate::testing::token_in(find("Confirm your email"));
    for dump in [while_queued, world.dump().await] {
        assert!(dump.contains(ANN));
        assert!(!dump.split(|c: char| !c.is_alphanumeric()).any(|word| word == code));
        for secret in [
            PASSWORD,
            link.expose(),
            other.attempt.as_ref().unwrap().expose(),
            member.client.device_token.as_ref().unwrap().expose(),
            other.client.browser_token.as_ref().unwrap().expose(),
            &hex::encode(member.cookie.unwrap().0),
        ] {
            assert!(!dump.contains(secret), "{secret}");
        }
    }
}

#[tokio::test]
async fn after_a_rotation_only_the_new_master_key_opens_and_nothing_is_lost() {
    let world = World::new().await;
    world.member(ANN).await;
    let mut app = world.browser().using_tokens();
    app.sign_in(ANN, PASSWORD).await.unwrap();
    let new = MasterKey::new(&SystemRandom);
    world.core.rotate_master_key(&new).await.unwrap();
    assert!(matches!(world.other_node(|_| {}).await, Err(OpenError::WrongKey)));

    app.world = world.other_node(|config| config.master_key = new).await.unwrap();
    let queued_before = app.world.one_mail().await;
    assert_eq!(app.enter_code(&crate::testing::code_in(&queued_before)).await, Ok(None));
    app.refresh().await.unwrap();
    let sealed_after = app.world.core.keys().seal("here", &1).unwrap();
    assert_eq!(world.core.keys().unseal::<u8>("here", &sealed_after), None);
}
