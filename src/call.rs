use std::sync::Arc;

use crate::client::{Client, UserAgent, Whereabouts};
use crate::clock::Timestamp;
use crate::database::{Query, Reader, Sql, Tx};
use crate::geo::Anonymity;
use crate::id::TenantId;
use crate::policy::Policy;
use crate::session::Holder;
use crate::tenant::Site;
use crate::{Core, Error, Result};

/// One request to the core: who is asking, and at which site.
#[derive(Clone)]
pub struct Call {
    pub core: Core,
    pub site: Arc<Site>,
    pub client: Client,
}

impl Core {
    /// A call from the server's own command line, at the first site.
    pub fn console(&self) -> Call {
        let client = Client {
            ip: [127, 0, 0, 1].into(),
            user_agent: UserAgent::default(),
            device_token: None,
            browser_token: None,
            holder: Holder::Tokens,
            captcha_token: None,
        };
        Call { core: self.clone(), site: self.first_site(), client }
    }
}

impl Call {
    pub fn tenant(&self) -> TenantId {
        self.site.tenant_id
    }

    pub fn policy(&self) -> &Policy {
        &self.site.policy
    }

    pub fn now(&self) -> Timestamp {
        self.core.now()
    }

    /// A statement on this call's tenant, whose id is bound as `$1`.
    pub(crate) fn sql(&self, text: &'static str) -> Sql {
        Sql::of_tenant(self.tenant(), text)
    }

    /// Like [`Self::sql`], for a statement that is put together at run time.
    pub(crate) fn query(&self, text: &'static str) -> Query {
        Query::of_tenant(self.tenant(), text)
    }

    pub fn is_agency(&self) -> bool {
        self.tenant() == self.core.first_site().tenant_id
    }

    /// The same client at another tenant's oldest site.
    pub(crate) async fn at_tenant(&self, tenant: TenantId) -> Result<Self> {
        if self.core.main_site(tenant).is_none() {
            // Another node may just have created it.
            self.core.reload_sites().await?;
        }
        Ok(Self { site: self.core.main_site(tenant).ok_or(Error::NotFound)?, ..self.clone() })
    }

    pub(crate) fn anonymity(&self) -> Anonymity {
        self.core.anonymisers.look_up(self.client.ip)
    }

    pub(crate) fn reader(&self) -> Reader {
        self.core.database.reader()
    }

    pub(crate) async fn begin(&self) -> Result<Tx> {
        self.core.database.begin().await
    }

    pub(crate) fn whereabouts(&self) -> Whereabouts {
        Whereabouts {
            ip: self.client.ip.to_string(),
            user_agent: self.client.user_agent.clone(),
            place: self.core.geo.locate(self.client.ip),
        }
    }
}
