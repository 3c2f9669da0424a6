use serde_json::{Value, json};

use crate::access::{Needs, Permit, Staff};
use crate::error::Fault;
use crate::policy::{self, PolicyEdit};
use crate::tenant::{self, NewTenant, SiteEdit};
use crate::testing::{ANN, World};
use crate::{Error, OpenError};

async fn customer<P: Needs>(world: &World, url: &str) -> crate::Result<Permit<P>> {
    let created = tenant::create(
        &world.console(),
        NewTenant { name: "Shop".to_owned(), url: url.to_owned(), ..NewTenant::default() },
    )
    .await?;
    Staff::console(world.core.console().at_tenant(created.id).await?).permit()
}

fn edit(typed: Value) -> SiteEdit {
    serde_json::from_value(typed).unwrap()
}

#[tokio::test]
async fn no_two_tenants_can_see_each_others_cookies() {
    let world = World::new().await;
    let shop = customer(&world, "login.shop.test").await.unwrap();
    for (url, fault) in [
        ("https://LOGIN.shop.test:8443", Fault::UrlTaken),
        ("shop.example.com", Fault::UrlUnderOtherDomain),
        ("https://a.test/path", Fault::OriginMalformed),
        ("https://a.test;script-src", Fault::OriginMalformed),
    ] {
        assert_eq!(
            customer::<crate::access::can::EditSites>(&world, url).await.err(),
            Some(fault.at("url")),
            "{url}"
        );
    }
    assert_eq!(
        world.values("SELECT id FROM tenants").await.len(),
        2,
        "a refused one leaves nothing behind"
    );

    customer::<crate::access::can::EditSites>(&world, "other.shop.test").await.unwrap();
    for (domain, fault) in
        [("shop.test", Fault::DomainCoversOther), ("else.test", Fault::DomainElsewhere)]
    {
        let refusal =
            tenant::edit_site(&shop, shop.call.site.id, &edit(json!({ "cookieDomain": domain })))
                .await
                .err();
        assert_eq!(refusal, Some(fault.at("cookieDomain")));
    }
    let restarted =
        world.other_node(|config| config.first_site.cookie_domain = "shop.test".parse().ok()).await;
    assert!(matches!(restarted, Err(OpenError::SharesCookiesWith(_))));
}

#[tokio::test]
async fn a_customers_admin_edits_the_look_but_not_address_or_sender() {
    let world = World::new().await;
    let site = world.add_tenant("shop.test").await;
    let permit = world.browser().on(&site).joined_as_staff(ANN, "admin").await.permit().await;
    for typed in [
        json!({ "url": "https://else.test" }),
        json!({ "senderEmail": "ceo@bank.test" }),
        json!({ "cookieDomain": "shop.test" }),
    ] {
        assert_eq!(
            tenant::edit_site(&permit, site.id, &edit(typed)).await.err(),
            Some(Error::Forbidden)
        );
    }
    let look = || {
        edit(
            json!({ "version": 1, "accent": "#112233", "returnUrls": ["https://app.test/in"], "captchaSiteKey": "key", "captchaSecret": "hush-hush" }),
        )
    };
    let refusal = tenant::edit_site(
        &permit,
        site.id,
        &SiteEdit { logo: Some(b"<html><svg>".into()), ..look() },
    )
    .await
    .err();
    assert_eq!(refusal, Some(Fault::NotAnImage.at("logo")));
    tenant::edit_site(&permit, site.id, &SiteEdit { logo: Some(b"<svg/>".into()), ..look() })
        .await
        .unwrap();
    assert_eq!(
        tenant::edit_site(&permit, site.id, &look()).await.err(),
        Some(Error::VersionConflict)
    );

    let now = world.core.site_for_host("shop.test");
    assert!(
        now.landing("https://app.test/in/here").is_some() && now.accent.to_string() == "#112233"
    );
    assert_eq!(
        (
            &*now.captcha.as_ref().unwrap().secret,
            &*world.core.logo(site.id).await.unwrap().media_type
        ),
        ("hush-hush", "image/svg+xml")
    );
    assert!(!world.dump().await.contains("hush-hush"));
}

#[tokio::test]
async fn a_tenants_policy_keeps_only_what_differs() {
    let world = World::new().await;
    let shop = customer(&world, "shop.test").await.unwrap();
    let set = async |settings: Value| {
        policy::edit(
            &shop,
            &PolicyEdit { version: None, settings: serde_json::from_value(settings).unwrap() },
        )
        .await
        .map(drop)
    };
    let stored =
        async || world.values("SELECT policy FROM tenants WHERE is_agency = 0").await.remove(0);
    let unchanged: Value = policy::settings(&shop)
        .await
        .unwrap()
        .into_iter()
        .map(|setting| (setting.name, setting.value))
        .collect();
    set(unchanged).await.unwrap();
    assert_eq!(stored().await, "{}");

    set(json!({ "lifetimes.session": "36h", "limits.sign_in_per_ip": "off", "limits.registration_per_ip": "2/1m, 9/24h" })).await.unwrap();
    assert_eq!(world.core.site_for_host("shop.test").policy.lifetimes.session.to_string(), "36h");
    assert_eq!(world.core.first_site().policy.lifetimes.session.to_string(), "7d");
    set(json!({ "lifetimes.session": "" })).await.unwrap();
    assert!(!stored().await.contains("session"));
    for (name, value, fault) in [
        ("binding.devices", "0", Fault::NumberMalformed),
        ("risk.tor", "70000", Fault::NumberMalformed),
        ("risk.high_from", "5", Fault::ThresholdsReversed),
        ("limits.sign_in_per_ip", "0/1m", Fault::RatesMalformed),
        ("lifetimes.sign_in_step", "5s", Fault::SpanTooShort),
        ("lifetimes.audit_log", "6m", Fault::SpanTooShort),
        ("lifetimes.session", "soon", Fault::SpanMalformed),
        ("lifetimes.signing_key", "1d", Fault::NotAChoice),
    ] {
        assert_eq!(set(json!({ name: value })).await, Err(fault.at(name)));
    }
}
