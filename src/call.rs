use std::sync::Arc;

use crate::client::{Client, UserAgent, Whereabouts};
use crate::clock::Timestamp;
use crate::database::{Reader, Sql, Tx};
use crate::id::TenantId;
use crate::policy::Policy;
use crate::session::Holder;
use crate::tenant::Site;
use crate::{Core, Result};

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
