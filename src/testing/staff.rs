//! Admins, signed in with their authenticator.

use super::{Browser, World};
use crate::Result;
use crate::access::{Needs, Permit, Staff};
use crate::account::Account;
use crate::address::Email;
use crate::id::TenantId;

impl World {
    pub fn console<P: Needs>(&self) -> Permit<P> {
        Staff::console(self.core.console()).permit().unwrap()
    }

    pub async fn staff(&self, email: &str, role: &str) -> Browser {
        self.browser().joined_as_staff(email, role).await
    }

    /// In the agency's tenant.
    pub async fn account(&self, email: &str) -> Account {
        let (call, email) = (self.core.console(), Email::parse(email).unwrap());
        crate::account::store::by_email(&call, &mut call.reader(), &email)
            .await
            .unwrap()
            .unwrap()
            .account
    }
}

impl Browser {
    pub async fn joined_as_staff(self, email: &str, role: &str) -> Self {
        let browser = self.joined_as(email).await;
        browser.set_up_authenticator().await;
        browser.world.grant(email, role).await;
        browser
    }

    pub async fn permit_at<P: Needs>(&self, tenant: Option<TenantId>) -> Result<Permit<P>> {
        Staff::new(&self.call(), &self.session().await.unwrap(), tenant).await?.permit()
    }

    pub async fn permit<P: Needs>(&self) -> Permit<P> {
        self.permit_at(None).await.unwrap()
    }
}
