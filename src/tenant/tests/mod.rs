mod editing;

use proptest::prelude::*;

use super::*;
use crate::registration::{self, PasswordAnswer};
use crate::testing::{ANN, BOB, OTHER_PASSWORD, PASSWORD, World, seeded, token_in};
use crate::{Error, OpenError, device};

#[test]
fn a_sites_url_is_a_bare_origin() {
    let url: SiteUrl = "HTTPS://Login.Example.com:443/".parse().unwrap();
    assert_eq!(url.to_string(), "https://login.example.com");
    assert!("https://example.com/auth".parse::<SiteUrl>().unwrap_err().contains("path"));
    for bad in [
        "example.com",
        "localhost:3000",
        "ftp://example.com",
        "https://a:b@example.com",
        "https://example.com?a",
    ] {
        assert!(bad.parse::<SiteUrl>().is_err(), "{bad}");
    }
}

#[test]
fn text_on_an_accent_is_readable() {
    for (accent, text) in [("#0f6b5c", "#ffffff"), ("#ffcc00", "#000000"), ("#808080", "#000000")] {
        assert_eq!(accent.parse::<Accent>().unwrap().text_colour(), text);
    }
    assert!("red;}body{".parse::<Accent>().is_err());
}

#[tokio::test]
async fn next_leads_only_to_the_site_or_an_allowed_url() {
    let world = World::new().await;
    let mut site = Site::clone(&world.core.first_site());
    site.cookie_domain = None;
    site.return_urls.push("https://shop.example.com/cart".parse().unwrap());
    for (next, landing) in [
        ("/account/devices?a=1#b", "/account/devices?a=1#b"),
        ("/kü che", "/k%C3%BC%20che"),
        ("https://login.example.com/account", "/account"),
        ("https://app.example.com/any/page", "https://app.example.com/any/page"),
        ("https://shop.example.com/cart/1", "https://shop.example.com/cart/1"),
    ] {
        assert_eq!(site.landing(next).unwrap().as_str(), landing);
    }
    for next in [
        "",
        "//evil.example",
        "/\\evil.example",
        "/.//evil.example",
        "/\t/evil.example",
        "/a\r\nSet-Cookie: a=b",
        "https://app.example.com.evil.example/",
        "https://app.example.com@evil.example/",
        "http://app.example.com/",
        "https://shop.example.com/cartel",
        "https://shop.example.com/cart/../admin",
        "javascript:alert(1)",
        "blob:https://login.example.com/1",
    ] {
        assert_eq!(site.landing(next), None, "{next:?}");
    }

    let pieces = r"(/|\\|\.|:|@|%2f|%5c|\?|#| |https|evil\.example|login\.example\.com){0,8}";
    proptest!(seeded(2000), |(next in pieces)| {
        if let Some(landing) = site.landing(&next) {
            let arrival = site.url.as_url().join(landing.as_str()).unwrap();
            prop_assert_eq!(arrival.origin(), site.url.as_url().origin());
        }
    });
}

#[tokio::test]
async fn the_host_picks_the_site_and_the_first_answers_the_rest() {
    let world = World::new().await;
    let acme = world.add_tenant("login.acme.example").await;
    for host in ["login.acme.example", "LOGIN.Acme.example:443", "login.acme.example."] {
        assert_eq!(world.core.site_for_host(host).id, acme.id, "{host}");
    }
    for host in ["login.example.com", "unknown.example", "", "[::1]:80"] {
        assert_eq!(world.core.site_for_host(host).id, world.core.first_site().id, "{host}");
    }
    assert_ne!(acme.id, world.core.first_site().id);
}

#[tokio::test]
async fn the_first_site_follows_its_setting_but_takes_no_other_sites_url() {
    let world = World::new().await;
    world.add_tenant("taken.example").await;
    let at = |url: &'static str| world.other_node(move |c| c.first_site.url = url.parse().unwrap());
    let moved = at("https://new.example").await.unwrap().core.first_site();
    assert_eq!((moved.id, moved.url.host()), (world.core.first_site().id, "new.example"));
    assert!(matches!(at("https://taken.example").await, Err(OpenError::UrlTaken)));
    let forgotten =
        world.other_node(|config| config.first_site.update = Update::UnlessPublic).await;
    assert!(matches!(forgotten, Err(OpenError::UrlMissing(url)) if url == "https://new.example"));
}

#[tokio::test]
async fn a_tenant_can_close_registration_for_itself() {
    let world = World::new().await;
    let acme = world.add_tenant("login.acme.example").await;
    let closed = r#"{"registration": "invitation_only"}"#;
    world.execute(format!("UPDATE tenants SET policy = '{closed}' WHERE is_agency = 0")).await;
    let refused = world.browser().on(&acme).register(ANN, PASSWORD).await;
    assert_eq!(refused, Err(Error::RegistrationClosed));
    world.browser().register(ANN, PASSWORD).await.unwrap();
}

#[tokio::test]
async fn nothing_of_one_tenant_works_in_another() {
    let world = World::new().await;
    let acme = world.add_tenant("login.acme.example").await;
    let ours = world.member(ANN).await;
    let mut theirs = world.browser().on(&acme);
    theirs.register(ANN, OTHER_PASSWORD).await.unwrap();
    let mail = world.one_mail().await;
    assert!(mail.plain.contains("\nhttps://login.acme.example/verify-email?token="));
    theirs.confirm(&token_in(&mail), PasswordAnswer::Chosen("")).await.unwrap();
    world.mails().await;

    let mut visitor = ours.clone().on(&acme);
    assert!(!visitor.is_signed_in().await, "the cookie");
    assert_eq!(visitor.sign_in(ANN, PASSWORD).await, Err(Error::InvalidCredentials));
    assert!(visitor.sign_in(ANN, OTHER_PASSWORD).await.unwrap().is_some(), "the device token");
    world.mails().await;

    let link = world.browser().link_for(BOB, PASSWORD).await;
    assert_eq!(registration::pending(&theirs.call(), &link).await.err(), Some(Error::LinkInvalid));

    let mut waiting = world.browser();
    let code = waiting.ask_for_code(ANN).await;
    assert_eq!(waiting.on(&acme).enter_code(&code).await, Err(Error::AttemptOver));

    let our_device = ours.devices().await[0].id;
    let removed =
        device::remove(&theirs.call(), &theirs.session().await.unwrap(), our_device).await;
    assert_eq!(removed, Err(Error::NotFound));
    assert_eq!(theirs.devices().await.len(), 1);
}

#[tokio::test]
async fn the_closest_cookie_domain_picks_the_site_that_guards_a_host() {
    let world = World::new().await;
    let first = world.core.first_site();
    let shop = world.add_site(first.tenant_id, "login.shop.example.com").await;
    world.execute("UPDATE sites SET cookie_domain = 'shop.example.com' WHERE is_first = 0").await;
    for (host, site) in [
        ("wiki.example.com:8443", Some(first.id)),
        ("EXAMPLE.com", Some(first.id)),
        ("admin.shop.example.com", Some(shop.id)),
        ("notexample.com", None),
        ("example.com.evil.example", None),
        ("evil.example/.example.com", None),
        ("", None),
    ] {
        assert_eq!(world.core.site_guarding(host).map(|site| site.id), site, "{host}");
    }
    assert!(first.landing("https://wiki.example.com:8443/page?a=1&b=2").is_some());
    assert_eq!(
        first.landing("http://wiki.example.com/"),
        None,
        "a Secure cookie does not go there"
    );
    assert_eq!(first.landing("https://notexample.com/"), None);
}

#[test]
fn a_cookie_domain_is_a_domain_alone() {
    assert_eq!(".Example.COM".parse::<CookieDomain>().unwrap().attribute(), Some("example.com"));
    assert_eq!("127.0.0.1".parse::<CookieDomain>().unwrap().attribute(), None);
    assert!(!"localhost".parse::<CookieDomain>().unwrap().covers("app.localhost"));
    for bad in ["com", "*.example.com", "example.com:80", "https://example.com", "a;b.com", ""] {
        assert!(bad.parse::<CookieDomain>().is_err(), "{bad}");
    }
}
