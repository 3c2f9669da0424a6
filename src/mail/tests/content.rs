use std::collections::BTreeSet;
use std::sync::Arc;

use crate::account::Name;
use crate::language::Language;
use crate::mail::{Recipient, defaults, enqueue_to, samples};
use crate::tenant::Site;
use crate::testing::{ANN, PASSWORD, World, minutes};

async fn set_subject(world: &World, site: &Site, scope: impl std::fmt::Display, wording: &str) {
    world
        .execute(format!(
            "INSERT INTO mail_keys (scope, language, name, tenant_id, wording, created_at, updated_at)
             VALUES ('{scope}', 'de', 'email.verify_address.subject', '{}', '{wording}', 0, 0)",
            site.tenant_id
        ))
        .await;
}

#[test]
fn both_languages_have_the_same_keys() {
    let [english, german] = Language::ALL.map(|language| defaults::keys(language).unwrap());
    assert_eq!(english.keys().collect::<Vec<_>>(), german.keys().collect::<Vec<_>>());
}

#[tokio::test]
async fn every_kind_reads_as_it_should_in_both_languages() {
    let world = World::new().await;
    let ann = world.member(ANN).await;
    let (call, account) = (ann.call(), ann.session().await.unwrap().account);
    world.mails().await;
    for language in Language::ALL {
        let (mut kinds, mut texts) = (BTreeSet::from(["layout", "signature"]), Vec::new());
        for mail in samples::all(&call).unwrap() {
            kinds.insert(mail.kind());
            let to = Recipient {
                language,
                name: Name::required("Ann <b>").ok(),
                ..Recipient::holder(&account)
            };
            let mut tx = call.begin().await.unwrap();
            enqueue_to(&call, &mut tx, to, mail).await.unwrap();
            tx.commit().await.unwrap();
            let mail = world.one_mail().await;
            assert!(
                mail.html.contains("Ann &lt;b&gt;")
                    && !mail.html.contains("<img")
                    && !mail.html.contains("{{")
            );
            texts.push(format!("# {}\n\n{}", mail.subject, mail.plain.trim_end()));
        }
        assert_eq!(kinds, defaults::TEMPLATES.iter().map(|(name, ..)| *name).collect());
        insta::assert_snapshot!(language.code(), texts.join("\n\n"));
    }
}

#[tokio::test]
async fn a_sites_piece_wins_over_its_tenants_and_that_over_the_systems() {
    let world = World::new().await;
    let shop = world.add_tenant("shop.example").await;
    let blog = world.add_site(shop.tenant_id, "blog.example").await;
    let other = world.add_tenant("other.example").await;
    set_subject(&world, &shop, shop.id, "Vom Shop").await;
    set_subject(&world, &shop, shop.tenant_id, "Von {{ custom.site_name }}").await;
    world
        .execute(format!(
            "INSERT INTO mail_templates (scope, name, tenant_id, html, plain, created_at, updated_at)
             VALUES ('{}', 'signature', '{}', '<i>Dein Blog</i>', 'Dein Blog', 0, 0)",
            blog.id, blog.tenant_id
        ))
        .await;

    let expected: [(&Arc<Site>, _, _); 3] = [
        (&shop, "Vom Shop", false),
        (&blog, "Von blog.example", true),
        (&other, "Bestätige deine E-Mail-Adresse", false),
    ];
    for (site, subject, own_signature) in expected {
        world.browser().on(site).register(ANN, PASSWORD).await.unwrap();
        let mail = world.one_mail().await;
        assert_eq!(
            (mail.subject.as_str(), mail.html.contains("<i>Dein Blog</i>")),
            (subject, own_signature)
        );
    }
}

#[tokio::test]
async fn an_unrenderable_mail_is_kept_holds_up_no_other_and_goes_out_once_mended() {
    let world = World::new().await;
    let shop = world.add_tenant("shop.example").await;
    set_subject(&world, &shop, shop.id, "{{ email.nope }}").await;
    world.browser().on(&shop).register(ANN, PASSWORD).await.unwrap();
    world.browser().register(ANN, PASSWORD).await.unwrap();
    assert_eq!(world.one_mail().await.subject, "Confirm your email");
    let problems = world.values("SELECT problem FROM mail_events WHERE state = 'waiting'").await;
    assert_eq!(problems, ["the key `email.nope` is missing"]);

    world.execute("DELETE FROM mail_keys WHERE edited = 1").await;
    world.pass(minutes(1));
    assert_eq!(world.one_mail().await.subject, "Bestätige deine E-Mail-Adresse");
}

#[tokio::test]
async fn an_upgrade_refreshes_defaults_but_never_an_edit() {
    let world = World::new().await;
    world.execute("UPDATE mail_keys SET wording = 'Old default'").await;
    world.execute("UPDATE mail_templates SET plain = 'Old default'").await;
    world
        .execute("UPDATE mail_keys SET wording = 'Ours', edited = 1 WHERE name LIKE '%subject'")
        .await;
    world
        .execute("UPDATE mail_templates SET plain = 'Ciao', edited = 1 WHERE name = 'signature'")
        .await;

    let upgraded = world.other_node(|_| {}).await.unwrap();
    upgraded.browser().register(ANN, PASSWORD).await.unwrap();
    let mail = upgraded.one_mail().await;
    assert_eq!(mail.subject, "Ours");
    assert!(mail.plain.contains("Ciao") && !mail.plain.contains("Old default"));
}

#[tokio::test]
async fn a_sites_name_cannot_add_a_header() {
    let world = World::new().await;
    world.execute("UPDATE sites SET name = 'Acme: \"Kunden\" & Cö\r\nBcc: eve@example.com'").await;
    world.member(ANN).await;
    for file in world.folder().join("mail").read_dir().unwrap() {
        let bytes = std::fs::read(file.unwrap().path()).unwrap();
        let mail = mail_parser::MessageParser::new().parse(&bytes).unwrap();
        assert!(mail.bcc().is_none());
        let from = mail.from().unwrap().first().unwrap();
        assert_eq!(from.address(), Some("login@example.com"));
        assert!(from.name().unwrap().starts_with("Acme: \"Kunden\" & Cö"));
    }
}
