use pforte_core::mail::{SmtpConfig, SmtpTls};

use super::source::parse_dotenv;
use super::*;

fn read(pairs: &[(&str, &str)]) -> Result<Settings, String> {
    let values = pairs.iter().map(|(name, value)| (name.to_string(), value.to_string()));
    Settings::read(&Source(values.collect())).map_err(|stop| stop.to_string())
}

fn smtp(pairs: &[(&str, &str)]) -> SmtpConfig {
    match read(&[pairs, &[("SMTP_HOST", "mail.example.com")]].concat()).unwrap().transport {
        TransportConfig::Smtp(smtp) => smtp,
        _ => panic!("not SMTP"),
    }
}

#[test]
fn no_setting_is_needed_and_an_empty_one_counts_as_none() {
    let settings = read(&[("SMTP_HOST", ""), ("DATABASE_URL", " ")]).unwrap();
    assert_eq!(settings.listen.to_string(), "127.0.0.1:3000");
    assert_eq!(settings.database.to_string(), "SQLite in ./data/pforte.db");
    assert_eq!(settings.hashing.cost, Cost { memory_kib: 65536, passes: 3, lanes: 2 });
    assert!(matches!(settings.transport, TransportConfig::Local(_)));
}

#[test]
fn a_bad_value_is_named_in_one_line() {
    for (name, value) in [
        ("LISTEN", "3000"),
        ("METRICS_LISTEN", "9100"),
        ("OTEL_EXPORTER_OTLP_ENDPOINT", "collector:4318"),
        ("SES_FROM_EMAIL", "login"),
        ("APP_URL", "example.com"),
        ("APP_URL", "https://example.com/auth"),
        ("ALLOWED_ORIGINS", "https://a.example, *"),
        ("COOKIE_DOMAIN", "https://example.com"),
        ("COOKIE_DOMAIN", "example.com"),
        ("JWT_JWK_CURRENT", "{}"),
        ("JWT_JWK_NEXT", r#"{"kty": "RSA"}"#),
        ("TRUSTED_PROXIES", "10.0.0.0/33"),
        ("DATABASE_URL", "sqlite::memory:"),
        ("DB_URL", "mysql://localhost/pforte"),
        ("ENCRYPTION_KEY", "c2hvcnQ="),
        ("ENCRYPTION_KEY_FILE", "/no/such/file"),
        ("POLICY_FILE", "/no/such/file"),
        ("POLICY_FILE", "Cargo.toml"),
        ("ARGON2_MEMORY", "64MiB"),
        ("ARGON2_MEMORY", "15"),
        ("ARGON2_TIME", "0"),
        ("ARGON2_PARALLELISM", "-1"),
        ("ARGON2_KERNEL", "fast"),
        ("SMTP_HOST", "smtp://mail.example.com"),
        ("SMTP_HOST", "mail.example.com:587"),
        ("SMTP_PORT", "70000"),
        ("TURNSTILE_SITE_KEY", "alone"),
        ("TURNSTILE_VERIFY_URL", "nowhere"),
        ("TURNSTILE_FAIL_OPEN", "maybe"),
        ("ADMIN_PASSWORD", "alone"),
        ("SMTP_TLS", "yes"),
        ("EMAIL_FROM", "Acme"),
        ("MAXMIND_URL", "GeoLite2-City.mmdb"),
        ("LOG_FORMAT", "x\ny"),
        ("LOG_LEVEL", "loud"),
    ] {
        let line = read(&[(name, value)]).err().unwrap_or_else(|| panic!("{name}={value} passed"));
        assert!(line.starts_with(name) && !line.contains('\n'), "{line}");
    }
}

#[test]
fn a_secret_is_never_quoted() {
    for name in ["DATABASE_URL", "ENCRYPTION_KEY", "MAXMIND_URL"] {
        assert!(!read(&[(name, "x://user:hunter2@host")]).err().unwrap().contains("hunter2"));
    }
    let database = read(&[("DB_URL", "postgres://pforte:hunter2@db/pforte")]).unwrap().database;
    assert_eq!(database.to_string(), "PostgreSQL at db:5432/pforte");
    let line = parse_dotenv("A=1\nSMTP_PASS=hunter2 and more\n").unwrap_err().to_string();
    assert!(line.starts_with("line 2 of .env") && !line.contains("hunter2"), "{line}");
}

#[test]
fn the_local_mailbox_is_for_loopback_only() {
    for url in
        ["http://localhost:8080", "http://127.0.0.1", "http://[::1]:3000", "http://a.localhost"]
    {
        assert!(read(&[("APP_URL", url)]).is_ok(), "{url}");
    }
    for url in ["https://login.example.com", "http://192.168.1.20:3000"] {
        assert!(read(&[("APP_URL", url)]).err().unwrap().starts_with("SMTP_HOST must be set"));
    }
}

#[test]
fn smtp_security_follows_the_port_unless_it_is_set() {
    assert_eq!((smtp(&[]).port, smtp(&[]).tls), (587, SmtpTls::StartTls));
    assert_eq!(smtp(&[("SMTP_PORT", "465")]).tls, SmtpTls::Tls);
    assert_eq!(smtp(&[("SMTP_PORT", "1025")]).tls, SmtpTls::None);
    assert_eq!(smtp(&[("SMTP_PORT", "465"), ("SMTP_TLS", "STARTTLS")]).tls, SmtpTls::StartTls);
}

#[test]
fn a_secret_can_come_from_a_file() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "pass word \r\n").unwrap();
    let from_file = ("SMTP_PASS_FILE", file.path().to_str().unwrap());
    assert_eq!(
        smtp(&[("SMTP_USER", "ann"), from_file]).login,
        Some(("ann".into(), "pass word ".into()))
    );
    let both = read(&[("SMTP_HOST", "mail"), ("SMTP_USER", "ann"), ("SMTP_PASS", "x"), from_file]);
    assert!(both.err().unwrap().contains("both set"));
}

#[test]
fn a_dotenv_file_saved_on_windows_is_read() {
    let values =
        parse_dotenv("\u{feff}LISTEN=127.0.0.1:1\r\n# Mail\r\nEMAIL_FROM='A <a@b.de>'\r\n")
            .unwrap();
    assert_eq!([&values["LISTEN"], &values["EMAIL_FROM"]], ["127.0.0.1:1", "A <a@b.de>"]);
}
