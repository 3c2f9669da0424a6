//! Creating and editing sites.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use url::Url;
use utoipa::ToSchema;

use super::{Accent, CookieDomain, Site, SiteUrl, finish_edit, logo};
use crate::access::{Permission, Permit, Staff, can};
use crate::account::Name;
use crate::address::Email;
use crate::audit::Action;
use crate::captcha::CaptchaKeys;
use crate::database::{Json, Reader, Sql, Tx};
use crate::edit::{Edited, changed, check_version, clearable, replaced};
use crate::error::Fault;
use crate::id::{SiteId, TenantId};
use crate::language::Language;
use crate::{Call, Error, Result};

const MOST_URLS: usize = 50;

/// What is left out stays as it is.
#[derive(Default, Deserialize, ToSchema)]
#[serde(default, rename_all = "camelCase")]
pub struct SiteEdit {
    pub version: Option<i64>,
    pub name: Option<String>,
    /// Like `#0f6b5c`.
    pub accent: Option<String>,
    pub language: Option<String>,
    pub allowed_origins: Option<Vec<String>>,
    pub return_urls: Option<Vec<String>>,
    /// Turnstile's. Null goes back to the installation's keys.
    #[serde(deserialize_with = "clearable")]
    pub captcha_site_key: Option<String>,
    pub captcha_secret: Option<String>,
    /// This and the rest are for the agency to set.
    pub url: Option<String>,
    #[serde(deserialize_with = "clearable")]
    pub cookie_domain: Option<String>,
    #[serde(deserialize_with = "clearable")]
    pub sender_name: Option<String>,
    #[serde(deserialize_with = "clearable")]
    pub sender_email: Option<String>,
    /// A new one, or an empty one for none.
    #[serde(skip)]
    pub logo: Option<Vec<u8>>,
}

#[derive(Clone, Serialize, ToSchema)]
#[serde(rename_all = "camelCase")]
#[schema(as = Site)]
pub struct SiteRecord {
    pub id: SiteId,
    pub tenant_id: TenantId,
    /// The site at `APP_URL`. Its URL, origins, return URLs and cookie domain come from the settings.
    pub is_first: bool,
    pub url: String,
    pub name: String,
    pub logo_url: Option<String>,
    pub accent: String,
    pub language: Language,
    pub sender_name: Option<String>,
    pub sender_email: Option<Email>,
    pub cookie_domain: Option<String>,
    pub allowed_origins: Vec<String>,
    pub return_urls: Vec<String>,
    pub captcha_site_key: Option<String>,
    #[serde(flatten)]
    pub edited: Edited,
}

/// Oldest first.
pub async fn sites(permit: &Permit<can::EditSites>) -> Result<Vec<SiteRecord>> {
    let (call, mut records) = (&permit.call, Vec::new());
    let reader = &mut call.reader();
    for site in
        call.core.load_sites(reader).await?.iter().filter(|site| site.tenant_id == call.tenant())
    {
        records.push(SiteRecord {
            id: site.id,
            tenant_id: site.tenant_id,
            is_first: site.id == call.core.first_site().id,
            url: site.url.to_string(),
            name: site.name.clone(),
            logo_url: site.logo_url.clone(),
            accent: site.accent.to_string(),
            language: site.language,
            sender_name: site.sender_name.clone(),
            sender_email: site.sender_email.clone(),
            cookie_domain: site.cookie_domain.as_ref().map(ToString::to_string),
            allowed_origins: site.allowed_origins.iter().map(ToString::to_string).collect(),
            return_urls: site.return_urls.iter().map(ToString::to_string).collect(),
            captcha_site_key: site.captcha.as_ref().map(|keys| keys.site_key.clone()),
            edited: edited(call, reader, site.id).await?,
        });
    }
    Ok(records)
}

pub async fn site(permit: &Permit<can::EditSites>, id: SiteId) -> Result<SiteRecord> {
    sites(permit).await?.into_iter().find(|site| site.id == id).ok_or(Error::NotFound)
}

pub async fn add_site(permit: &Permit<can::EditSites>, typed: &SiteEdit) -> Result<SiteRecord> {
    permit.require(Permission::ManageTenants)?;
    let mut tx = permit.begin().await?;
    let id = insert(permit, &mut tx, blank(&permit.call), typed).await?.id;
    tx.commit().await?;
    permit.call.core.reload_sites().await?;
    site(permit, id).await
}

pub async fn edit_site(
    permit: &Permit<can::EditSites>,
    id: SiteId,
    typed: &SiteEdit,
) -> Result<SiteRecord> {
    let (call, mut tx) = (&permit.call, permit.begin().await?);
    check_version(edited(call, &mut tx, id).await?.version, typed.version)?;
    let all = call.core.load_sites(&mut tx).await?;
    let before = all.iter().find(|site| site.id == id).ok_or(Error::NotFound)?;
    let after = apply(Site::clone(before), typed)?;
    let differs = [
        ("url", after.url != before.url),
        ("cookieDomain", after.cookie_domain != before.cookie_domain),
        ("senderName", after.sender_name != before.sender_name),
        ("senderEmail", after.sender_email != before.sender_email),
        ("allowedOrigins", after.allowed_origins != before.allowed_origins),
        ("returnUrls", after.return_urls != before.return_urls),
        ("name", after.name != before.name),
        ("accent", after.accent != before.accent),
        ("language", after.language != before.language),
        ("captcha", after.captcha != before.captcha),
        ("logo", typed.logo.is_some()),
    ];
    let fields: Vec<&str> =
        differs.into_iter().filter_map(|(field, differs)| differs.then_some(field)).collect();
    for &field in &fields {
        if matches!(field, "url" | "cookieDomain" | "senderName" | "senderEmail") {
            permit.require(Permission::ManageTenants)?;
        }
        if id == call.core.first_site().id
            && matches!(field, "url" | "cookieDomain" | "allowedOrigins" | "returnUrls")
        {
            return Err(Fault::FromSettings.at(field));
        }
    }
    check_neighbours(&after, &all)?;
    save(permit, &mut tx, &after).await?;
    if let Some(file) = &typed.logo {
        logo::store(call, &mut tx, id, Some(&file[..]).filter(|file| !file.is_empty())).await?;
    }
    finish_edit(permit, tx, permit.did(Action::SiteChanged, None).on(id).detail("fields", fields))
        .await?;
    site(permit, id).await
}

pub(super) fn blank(call: &Call) -> Site {
    Site {
        id: call.core.new_id(),
        logo_url: None,
        accent: Accent::default(),
        sender_name: None,
        sender_email: None,
        cookie_domain: None,
        allowed_origins: Vec::new(),
        return_urls: Vec::new(),
        captcha: None,
        ..Site::clone(&call.site)
    }
}

pub(super) async fn insert(
    staff: &Staff,
    tx: &mut Tx,
    blank: Site,
    typed: &SiteEdit,
) -> Result<Site> {
    for (field, value) in [("name", &typed.name), ("url", &typed.url)] {
        value.as_ref().ok_or_else(|| Fault::Missing.at(field))?;
    }
    let site = apply(blank, typed)?;
    check_neighbours(&site, &staff.call.core.load_sites(tx).await?)?;
    save(staff, tx, &site).await?;
    staff
        .did(Action::SiteCreated, None)
        .on(site.id)
        .detail("url", site.url.to_string())
        .write(&staff.call, tx)
        .await?;
    Ok(site)
}

fn apply(site: Site, typed: &SiteEdit) -> Result<Site> {
    let one_line = |text: &str| Name::required(text).map(|name| name.as_str().to_owned());
    let (site_key, secret) = site.captcha.map(|keys| (keys.site_key, keys.secret)).unzip();
    let site_key = changed(site_key, &typed.captcha_site_key, "captchaSiteKey", one_line)?;
    let secret = changed(None, &typed.captcha_secret, "captchaSecret", one_line)?.or(secret);
    let captcha = site_key.map(|site_key| {
        secret
            .map(|secret| CaptchaKeys { site_key, secret })
            .ok_or_else(|| Fault::Missing.at("captchaSecret"))
    });
    Ok(Site {
        name: replaced(site.name, &typed.name, "name", one_line)?,
        url: replaced(site.url, &typed.url, "url", origin)?,
        accent: replaced(site.accent, &typed.accent, "accent", |text| {
            text.parse().map_err(|_| Fault::ColourMalformed)
        })?,
        language: replaced(site.language, &typed.language, "language", Language::parse)?,
        cookie_domain: changed(site.cookie_domain, &typed.cookie_domain, "cookieDomain", |text| {
            text.parse::<CookieDomain>().map_err(|_| Fault::DomainMalformed)
        })?,
        sender_name: changed(site.sender_name, &typed.sender_name, "senderName", one_line)?,
        sender_email: changed(site.sender_email, &typed.sender_email, "senderEmail", Email::parse)?,
        allowed_origins: urls(
            site.allowed_origins,
            &typed.allowed_origins,
            "allowedOrigins",
            origin,
        )?,
        return_urls: urls(site.return_urls, &typed.return_urls, "returnUrls", return_url)?,
        captcha: captcha.transpose()?,
        ..site
    })
}

/// A bare host means https.
fn origin(typed: &str) -> Result<SiteUrl, Fault> {
    let url =
        if typed.contains("://") { typed.parse() } else { format!("https://{typed}").parse() };
    url.ok().filter(|url: &SiteUrl| has_plain_host(url.as_url())).ok_or(Fault::OriginMalformed)
}

fn return_url(typed: &str) -> Result<Url, Fault> {
    let is_usable = |url: &Url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
            && has_plain_host(url)
            && url.as_str().len() <= 2048
    };
    typed.parse().ok().filter(is_usable).ok_or(Fault::UrlMalformed)
}

/// A URL's host may hold `;` or `*`, which would mean something in a Content-Security-Policy.
fn has_plain_host(url: &Url) -> bool {
    url.domain().is_none_or(|domain| idna::domain_to_ascii_strict(domain).is_ok())
}

fn urls<T>(
    before: Vec<T>,
    typed: &Option<Vec<String>>,
    field: &str,
    read: fn(&str) -> Result<T, Fault>,
) -> Result<Vec<T>> {
    match typed {
        None => Ok(before),
        Some(all) if all.len() > MOST_URLS => Err(Fault::TooMany.at(field)),
        Some(all) => {
            all.iter().map(|text| read(text.trim()).map_err(|fault| fault.at(field))).collect()
        }
    }
}

/// Browsers send cookies to every port of a host, and a domain's cookies to every host below it.
fn check_neighbours(site: &Site, all: &[Arc<Site>]) -> Result<()> {
    let covers = |one: &Site, other: &Site| {
        one.cookie_domain.as_ref().is_some_and(|domain| domain.covers(other.url.host()))
    };
    if site.cookie_domain.is_some() && !covers(site, site) {
        return Err(Fault::DomainElsewhere.at("cookieDomain"));
    }
    for other in all.iter().filter(|other| other.id != site.id) {
        let is_foreign = other.tenant_id != site.tenant_id;
        if other.url.authority() == site.url.authority()
            || (is_foreign && other.url.host() == site.url.host())
        {
            return Err(Fault::UrlTaken.at("url"));
        } else if is_foreign && covers(other, site) {
            return Err(Fault::UrlUnderOtherDomain.at("url"));
        } else if is_foreign && covers(site, other) {
            return Err(Fault::DomainCoversOther.at("cookieDomain"));
        }
    }
    Ok(())
}

async fn edited(call: &Call, from: &mut Reader, id: SiteId) -> Result<Edited> {
    let select = call.sql("SELECT version, created_at, created_by, updated_at, updated_by FROM sites WHERE tenant_id = $1 AND id = $2");
    select.bind(id).optional(from).await?.ok_or(Error::NotFound)
}

async fn save(staff: &Staff, tx: &mut Tx, site: &Site) -> Result<()> {
    let core = &staff.call.core;
    let secret = site
        .captcha
        .as_ref()
        .map(|keys| core.keys.seal(&super::directory::captcha_context(site.id), &keys.secret));
    Sql::of_tenant(
        site.tenant_id,
        "INSERT INTO sites AS old (tenant_id, id, url, name, accent, language, sender_name, sender_email, cookie_domain,
             allowed_origins, return_urls, captcha_site_key, captcha_secret_sealed, created_at, created_by, updated_at, updated_by)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $14, $15)
         ON CONFLICT (tenant_id, id) DO UPDATE SET url = $3, name = $4, accent = $5, language = $6, sender_name = $7,
             sender_email = $8, cookie_domain = $9, allowed_origins = $10, return_urls = $11, captcha_site_key = $12,
             captcha_secret_sealed = $13, updated_at = $14, updated_by = $15, version = old.version + 1",
    )
    .bind(site.id).bind(&site.url).bind(&site.name).bind(site.accent).bind(site.language).bind(&site.sender_name).bind(&site.sender_email)
    .bind(&site.cookie_domain).bind(Json(&site.allowed_origins)).bind(Json(&site.return_urls))
    .bind(site.captcha.as_ref().map(|keys| &keys.site_key)).bind(secret.transpose()?).bind(core.now()).bind(staff.id())
    .run(tx).await.map(drop)
}
