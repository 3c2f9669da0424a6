use std::collections::BTreeMap;

use crate::OpenError;
use crate::geo::{Anonymity, AnonymityConfig, sample};
use crate::testing::{ANN, PASSWORD, World};

#[tokio::test]
async fn vpn_and_tor_come_from_the_database_and_from_lists() {
    let world = World::new().await;
    let file = |name: &str, content: &[u8]| {
        std::fs::write(world.folder().join(name), content).unwrap();
        Some(world.folder().join(name))
    };
    let flags = [
        ("1.2.0.1", "is_anonymous_vpn"),
        ("1.3.0.1", "is_public_proxy"),
        ("65.0.0.1", "is_tor_exit_node"),
    ];
    let records = flags.map(|(ip, flag)| (ip, BTreeMap::from([(flag, true)])));
    let tor = "\u{feff}ExitNode 00AB\r\nPublished 2027-01-14 09:00:00\r\nExitAddress 9.0.0.1 2027-01-14 10:00:00\r\n\r\n9.0.0.5\r\n2001:db8::9";
    let proxies = "# ours\n8.0.0.0/16 ; note\n8.0.1.0/24\n8.2.0.7/24\n2001:db8:1::/48\n";
    let config = AnonymityConfig {
        database: file("anonymous", &sample::write("GeoIP2-Anonymous-IP", 1, records).unwrap()),
        tor_list: file("tor", tor.as_bytes()),
        proxy_list: file("proxies", proxies.as_bytes()),
    };
    let node = world.other_node(|to| to.anonymity = config.clone()).await.unwrap();
    let at = |ip: &str| node.browser().at(ip).call().anonymity();
    for (expected, addresses) in [
        (
            Anonymity { vpn: true, tor: false },
            &[
                "1.2.0.1",
                "::ffff:1.3.0.1",
                "8.0.0.0",
                "8.0.255.255",
                "8.2.0.1",
                "2001:db8:1:ffff::1",
            ][..],
        ),
        (
            Anonymity { vpn: false, tor: true },
            &["65.0.0.1", "9.0.0.1", "::ffff:9.0.0.5", "2001:db8::9"],
        ),
        (
            Anonymity::default(),
            &["7.255.255.255", "8.1.0.0", "9.0.0.2", "2001:db8::a", "127.0.0.1"],
        ),
    ] {
        for ip in addresses {
            assert_eq!(at(ip), expected, "{ip}");
        }
    }

    node.member(ANN).await;
    node.browser().at("9.0.0.1").ask_for_approval(ANN).await;
    let keys =
        crate::captcha::CaptchaKeys { site_key: "site".to_owned(), secret: "secret".to_owned() };
    let guarded = world
        .other_node(|to| (to.anonymity, to.captcha.keys) = (config.clone(), Some(keys)))
        .await
        .unwrap();
    assert_eq!(
        guarded.browser().at("8.0.0.1").sign_in(ANN, PASSWORD).await,
        Err(crate::Error::CaptchaRequired)
    );
    assert!(guarded.browser().sign_in(ANN, PASSWORD).await.is_ok());

    file("tor", b"<html>Bad gateway</html>");
    node.core.anonymisers.reload_if_changed();
    assert!(at("9.0.0.1").tor, "a broken file leaves the old list in use");
    let refusal = world.other_node(|to| to.anonymity = config).await.err();
    assert!(
        matches!(refusal, Some(OpenError::Anonymity(text)) if text.starts_with("TOR_LIST_PATH") && text.contains("line 1"))
    );
    file("tor", b"9.0.0.2");
    node.core.anonymisers.reload_if_changed();
    assert_eq!((at("9.0.0.1").tor, at("9.0.0.2").tor), (false, true));
}
