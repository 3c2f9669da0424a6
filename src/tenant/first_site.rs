use super::{Accent, CookieDomain, SiteUrl};
use crate::database::{Flag, Json, Sql};
use crate::id::{SiteId, TenantId};
use crate::{Core, OpenError};

const DEFAULT_NAME: &str = "Pforte";

/// What the settings say about the agency's first site.
#[derive(Clone)]
pub struct FirstSite {
    pub url: SiteUrl,
    pub update: Update,
    pub cookie_domain: Option<CookieDomain>,
    /// Also its return URLs.
    pub allowed_origins: Vec<SiteUrl>,
}

/// Whether the settings replace what is stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Update {
    Always,
    /// For a URL that nobody chose: other nodes may be serving the stored one.
    UnlessPublic,
    /// For commands, which may be run without the server's settings.
    Never,
}

/// Creates the agency's tenant and site at the first start; later, follows the settings.
pub(crate) async fn set_up_first_site(core: &Core, first: &FirstSite) -> Result<(), OpenError> {
    let mut tx = core.database.begin().await?;
    tx.lock("first site").await?;

    let sites: Vec<(SiteUrl, Flag)> =
        Sql::across_tenants("SELECT url, is_first FROM sites").all(&mut tx).await?;
    if first.update == Update::Never {
        return if sites.is_empty() { Err(OpenError::NeverServed) } else { Ok(()) };
    }
    for (url, is_first) in sites {
        match is_first.into() {
            true if first.update == Update::UnlessPublic && !url.is_loopback() => {
                return Err(OpenError::UrlMissing(url.to_string()));
            }
            false if url == first.url => return Err(OpenError::UrlTaken),
            _ => {}
        }
    }

    let customers = Sql::across_tenants(
        "SELECT s.url, s.cookie_domain FROM sites s JOIN tenants t ON t.id = s.tenant_id WHERE t.is_agency = 0",
    );
    for (url, domain) in customers.all::<(SiteUrl, Option<CookieDomain>)>(&mut tx).await? {
        let covers = |domain: &Option<CookieDomain>, url: &SiteUrl| {
            domain.as_ref().is_some_and(|domain| domain.covers(url.host()))
        };
        if url.host() == first.url.host()
            || covers(&first.cookie_domain, &url)
            || covers(&domain, &first.url)
        {
            return Err(OpenError::SharesCookiesWith(url.to_string()));
        }
    }
    Sql::across_tenants(
        "INSERT INTO tenants (id, name, is_agency, created_at, updated_at)
         VALUES ($1, $2, 1, $3, $3) ON CONFLICT DO NOTHING",
    )
    .bind(core.new_id::<TenantId>())
    .bind(DEFAULT_NAME)
    .bind(core.now())
    .run(&mut tx)
    .await?;
    Sql::across_tenants(
        "INSERT INTO sites (tenant_id, id, is_first, url, name, accent, language, created_at, updated_at)
         SELECT id, $1, 1, $2, name, $3, 'en', $4, $4 FROM tenants WHERE is_agency = 1
         ON CONFLICT DO NOTHING",
    )
    .bind(core.new_id::<SiteId>())
    .bind(&first.url)
    .bind(Accent::default())
    .bind(core.now())
    .run(&mut tx)
    .await?;
    Sql::across_tenants(
        "UPDATE sites SET url = $1, allowed_origins = $2, return_urls = $2, cookie_domain = $3
         WHERE is_first = 1",
    )
    .bind(&first.url)
    .bind(Json(&first.allowed_origins))
    .bind(&first.cookie_domain)
    .run(&mut tx)
    .await?;
    Ok(tx.commit().await?)
}
