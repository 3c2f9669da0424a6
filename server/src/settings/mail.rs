use std::num::NonZeroU16;
use std::path::Path;

use pforte_core::mail::{Sender, SesConfig, SmtpConfig, SmtpTls, TransportConfig};
use pforte_core::tenant::SiteUrl;
use url::Host;

use super::{Source, web_url};
use crate::start::Stop;

/// SMTP if it is set, else SES, else the local mailbox; and the default sender.
pub fn read(
    source: &Source,
    data_dir: &Path,
    app_url: Option<&SiteUrl>,
) -> Result<(TransportConfig, Option<Sender>), Stop> {
    let (smtp, sender) = (smtp(source)?, source.explained("EMAIL_FROM")?);
    match (smtp, source.explained::<Sender>("SES_FROM_EMAIL")?) {
        (Some(smtp), _) => Ok((TransportConfig::Smtp(smtp), sender)),
        (None, Some(sender)) => {
            let name = source.text("SES_FROM_NAME").map(str::to_owned);
            Ok((TransportConfig::Ses(ses(source)?), Some(sender.named(name))))
        }
        (None, None) if app_url.is_some_and(|url| !url.is_loopback()) => Err(Stop::setting(
            "SMTP_HOST",
            "must be set, or SES_FROM_EMAIL, because APP_URL is not a loopback address and users need their mail",
        )),
        (None, None) => Ok((TransportConfig::Local(data_dir.join("mail")), sender)),
    }
}

fn smtp(source: &Source) -> Result<Option<SmtpConfig>, Stop> {
    let port = source.parsed("SMTP_PORT", "a port from 1 to 65535")?.map_or(587, NonZeroU16::get);
    let tls =
        source.parsed("SMTP_TLS", "tls, starttls or none")?.unwrap_or(SmtpTls::usual_for(port));
    let Some(host) = source.text("SMTP_HOST") else { return Ok(None) };
    if Host::parse(host).is_err() && host.parse::<std::net::IpAddr>().is_err() {
        return Err(Stop::setting(
            "SMTP_HOST",
            "must be a host name alone, like smtp.example.com; the port goes in SMTP_PORT",
        ));
    }
    Ok(Some(SmtpConfig {
        host: host.to_owned(),
        port,
        tls,
        login: source.pair("SMTP_USER", "SMTP_PASS")?,
    }))
}

/// The SDK would read these itself, but neither from `.env` nor from a `NAME_FILE`.
fn ses(source: &Source) -> Result<SesConfig, Stop> {
    let region = source.text("AWS_REGION").unwrap_or("eu-central-1");
    if !region.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '-') {
        return Err(Stop::setting(
            "AWS_REGION",
            format!("must be like eu-central-1, not “{region}”"),
        ));
    }
    Ok(SesConfig {
        region: region.to_owned(),
        keys: source.pair("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY")?,
        session_token: source.secret("AWS_SESSION_TOKEN")?,
        endpoint: source.decoded("AWS_ENDPOINT_URL", web_url, "an http or https URL")?,
    })
}
