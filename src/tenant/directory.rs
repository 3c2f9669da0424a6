//! All sites, held in memory so that finding a request's site costs no query.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use arc_swap::ArcSwap;
use url::Url;

use super::{Accent, CookieDomain, Site, SiteUrl};
use crate::address::Email;
use crate::captcha::CaptchaKeys;
use crate::database::{Json, Reader, Sql};
use crate::id::{SiteId, TenantId};
use crate::language::Language;
use crate::policy::Policy;
use crate::secret::Sealed;
use crate::{Core, Error, Result};

pub(crate) struct Directory {
    default_policy: Policy,
    /// The first site comes first.
    sites: ArcSwap<Vec<Arc<Site>>>,
    reloading: tokio::sync::Mutex<()>,
}

impl Directory {
    pub fn new(default_policy: Policy) -> Self {
        Self { default_policy, sites: ArcSwap::default(), reloading: Default::default() }
    }
}

#[derive(sqlx::FromRow)]
struct SiteRow {
    id: SiteId,
    tenant_id: TenantId,
    tenant_name: String,
    url: SiteUrl,
    name: String,
    logo_url: Option<String>,
    accent: Accent,
    language: Language,
    sender_name: Option<String>,
    sender_email: Option<Email>,
    cookie_domain: Option<CookieDomain>,
    allowed_origins: Json<Vec<SiteUrl>>,
    return_urls: Json<Vec<Url>>,
    captcha_site_key: Option<String>,
    captcha_secret_sealed: Option<Sealed>,
    policy: Json<serde_json::Value>,
    entitlements: Json<crate::plan::Entitlements>,
}

impl Core {
    pub fn first_site(&self) -> Arc<Site> {
        self.directory.sites.load()[0].clone()
    }

    /// The site for a `Host` header; the first site if there is none.
    pub fn site_for_host(&self, host: &str) -> Arc<Site> {
        self.site_at(host).unwrap_or_else(|| self.first_site())
    }

    /// The site that guards an app's host: its own, or else the closest cookie domain's.
    pub fn site_guarding(&self, host: &str) -> Option<Arc<Site>> {
        self.site_at(host).or_else(|| {
            let sites = self.directory.sites.load();
            let domains =
                sites.iter().filter_map(|site| Some((site.cookie_domain.as_ref()?, site)));
            let covering = domains.filter(|(domain, _)| domain.covers(without_port(host)));
            covering
                .min_by_key(|(domain, _)| Reverse(domain.to_string().len()))
                .map(|(_, site)| site.clone())
        })
    }

    fn site_at(&self, host: &str) -> Option<Arc<Site>> {
        let sites = self.directory.sites.load();
        let exact = sites.iter().find(|site| site.url.authority().eq_ignore_ascii_case(host));
        // A proxy may drop the port or add its own.
        let by_name =
            || sites.iter().find(|site| site.url.host().eq_ignore_ascii_case(without_port(host)));
        exact.or_else(by_name).cloned()
    }

    /// A tenant's oldest site.
    pub(crate) fn main_site(&self, tenant: TenantId) -> Option<Arc<Site>> {
        self.directory.sites.load().iter().find(|site| site.tenant_id == tenant).cloned()
    }

    /// One for each tenant, the agency's first.
    pub fn main_sites(&self) -> Vec<Arc<Site>> {
        let mut seen = std::collections::HashSet::new();
        self.directory
            .sites
            .load()
            .iter()
            .filter(|site| seen.insert(site.tenant_id))
            .cloned()
            .collect()
    }

    pub fn sites_of(&self, tenant: TenantId) -> Vec<Arc<Site>> {
        self.directory
            .sites
            .load()
            .iter()
            .filter(|site| site.tenant_id == tenant)
            .cloned()
            .collect()
    }

    /// A site of each tenant that has this name or id, or a site at this host.
    pub fn tenants_called(&self, name: &str) -> Vec<Arc<Site>> {
        let name = name.trim().to_lowercase();
        let is_meant = |site: &&Arc<Site>| {
            [site.tenant_name.to_lowercase(), site.tenant_id.to_string(), site.url.to_string()]
                .contains(&name)
        };
        let mut sites: Vec<_> =
            self.directory.sites.load().iter().filter(is_meant).cloned().collect();
        sites.extend(self.site_at(&name));
        sites.sort_by_key(|site| site.tenant_id);
        sites.dedup_by_key(|site| site.tenant_id);
        sites
    }

    pub(crate) fn default_policy(&self) -> &Policy {
        &self.directory.default_policy
    }

    pub fn site(&self, id: SiteId) -> Option<Arc<Site>> {
        self.directory.sites.load().iter().find(|site| site.id == id).cloned()
    }

    /// Also finds a site that another process has only just made.
    pub(crate) async fn site_or_reload(&self, id: SiteId) -> Option<Arc<Site>> {
        if self.site(id).is_none() {
            self.reload_sites().await.ok()?;
        }
        self.site(id)
    }

    pub(crate) async fn reload_sites(&self) -> Result<()> {
        // In turn, or a slower reload could put older sites in place of newer ones.
        let _turn = self.directory.reloading.lock().await;
        let sites = self.load_sites(&mut self.database.reader()).await?;
        self.directory.sites.store(Arc::new(sites));
        Ok(())
    }

    pub(super) async fn load_sites(&self, from: &mut Reader) -> Result<Vec<Arc<Site>>> {
        let rows: Vec<SiteRow> = Sql::across_tenants(
            "SELECT s.id, s.tenant_id, s.url, s.name, s.logo_url, s.accent, s.language,
                    s.sender_name, s.sender_email, s.cookie_domain, s.allowed_origins,
                    s.return_urls, s.captcha_site_key, s.captcha_secret_sealed, t.policy,
                    t.entitlements, t.name AS tenant_name
             FROM sites s JOIN tenants t ON t.id = s.tenant_id
             ORDER BY s.is_first DESC, s.id",
        )
        .all(from)
        .await?;
        if rows.is_empty() {
            return Err(Error::internal("the database has no site"));
        }

        let mut policies = HashMap::<TenantId, Arc<Policy>>::new();
        let mut sites = Vec::with_capacity(rows.len());
        for row in rows {
            let policy = match policies.get(&row.tenant_id) {
                Some(policy) => policy.clone(),
                None => {
                    Arc::new(self.directory.default_policy.with(row.policy.0).map_err(|cause| {
                        Error::internal(format!("policy of tenant {}: {cause}", row.tenant_id))
                    })?)
                }
            };
            policies.insert(row.tenant_id, policy.clone());
            // A secret that does not open is sent as an empty one, which Turnstile refuses.
            let context = captcha_context(row.id);
            let secret =
                row.captcha_secret_sealed.and_then(|sealed| self.keys.unseal(&context, &sealed));
            let captcha = row
                .captcha_site_key
                .map(|site_key| CaptchaKeys { site_key, secret: secret.unwrap_or_default() });
            sites.push(Arc::new(Site {
                captcha,
                id: row.id,
                tenant_id: row.tenant_id,
                tenant_name: row.tenant_name,
                url: row.url,
                name: row.name,
                logo_url: row.logo_url,
                accent: row.accent,
                language: row.language,
                sender_name: row.sender_name,
                sender_email: row.sender_email,
                cookie_domain: row.cookie_domain,
                allowed_origins: row.allowed_origins.0,
                return_urls: row.return_urls.0,
                entitlements: row.entitlements.0,
                policy,
            }));
        }
        Ok(sites)
    }
}

pub(super) fn captcha_context(site: SiteId) -> String {
    format!("captcha secret {site}")
}

fn without_port(host: &str) -> &str {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.bytes().all(|byte| byte.is_ascii_digit()) => name,
        _ => host,
    };
    name.trim_end_matches('.')
}
