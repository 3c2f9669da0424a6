use proptest::prelude::*;

use super::*;
use crate::testing::{FIREFOX, seeded};

#[test]
fn only_trusted_proxies_can_name_the_client() {
    let proxies: TrustedProxies = "127.0.0.1, 10.0.0.0/8 ,::1,".parse().unwrap();
    for (peer, forwarded, client) in [
        ("203.0.113.9", "1.1.1.1", "203.0.113.9"),
        ("127.0.0.1", "", "127.0.0.1"),
        ("127.0.0.1", "2.2.2.2", "2.2.2.2"),
        ("127.0.0.1", "1.1.1.1, 2.2.2.2", "2.2.2.2"),
        ("127.0.0.1", "1.1.1.1, 2.2.2.2, 10.1.2.3", "2.2.2.2"),
        ("127.0.0.1", "10.9.9.9, 10.1.2.3", "10.9.9.9"),
        ("127.0.0.1", "1.1.1.1, unknown", "127.0.0.1"),
        ("::ffff:127.0.0.1", "::ffff:2.2.2.2", "2.2.2.2"),
        ("::1", "2.2.2.2:51234", "2.2.2.2"),
        ("::1", "[2001:db8::1]:443", "2001:db8::1"),
        ("::1", "[2001:db8::1]", "2001:db8::1"),
    ] {
        let found = proxies.client_ip(peer.parse().unwrap(), forwarded);
        assert_eq!(found.to_string(), client, "{forwarded} via {peer}");
    }
}

#[test]
fn a_bad_proxy_entry_is_named() {
    assert_eq!("127.0.0.1, proxy".parse::<TrustedProxies>().unwrap_err(), "proxy");
}

#[test]
fn common_browsers_are_described() {
    use DeviceKind::*;
    const WEBKIT: &str = "AppleWebKit/537.36 (KHTML, like Gecko)";
    const APPLE: &str = "AppleWebKit/605.1.15 (KHTML, like Gecko)";
    for (header, description, kind) in [
        (FIREFOX.to_owned(), "Firefox on Windows", Computer),
        (
            format!(
                "Mozilla/5.0 (Windows NT 10.0; Win64; x64) {WEBKIT} Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0"
            ),
            "Edge on Windows",
            Computer,
        ),
        (
            format!("Mozilla/5.0 (X11; Linux x86_64) {WEBKIT} Chrome/140.0.0.0 Safari/537.36"),
            "Chrome on Linux",
            Computer,
        ),
        (
            format!(
                "Mozilla/5.0 (Linux; Android 10; K) {WEBKIT} Chrome/140.0.0.0 Mobile Safari/537.36"
            ),
            "Chrome on Android",
            Phone,
        ),
        (
            format!("Mozilla/5.0 (Linux; Android 10; K) {WEBKIT} Chrome/140.0.0.0 Safari/537.36"),
            "Chrome on Android",
            Tablet,
        ),
        (
            format!(
                "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) {APPLE} Version/18.0 Safari/605.1.15"
            ),
            "Safari on macOS",
            Computer,
        ),
        (
            format!(
                "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) {APPLE} Version/18.0 Mobile/15E148 Safari/604.1"
            ),
            "Safari on iPhone",
            Phone,
        ),
        ("<b>anything</b>".to_owned(), "Unknown device", Other),
        (String::new(), "Unknown device", Other),
    ] {
        let agent = UserAgent::new(header.as_bytes());
        assert_eq!((agent.describe(Language::English).as_str(), agent.kind()), (description, kind));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_user_agent_is_fit_to_store(header in prop::collection::vec(any::<u8>(), 0..2000)) {
        let agent = UserAgent::new(&header);
        prop_assert!(agent.as_str().len() <= 512 && !agent.as_str().contains(char::is_control));
        prop_assert!(!agent.describe(Language::German).is_empty());
    }
}
