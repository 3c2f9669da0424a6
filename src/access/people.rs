use std::collections::{BTreeSet, HashMap};

use super::{Permission, Staff};
use crate::Result;
use crate::address::Email;
use crate::id::AccountId;

/// Addresses by account. The agency's staff are in it only for the agency.
#[derive(Clone, Default)]
pub struct People(HashMap<AccountId, Email>);

impl People {
    pub fn email(&self, id: Option<AccountId>) -> Option<&Email> {
        self.0.get(&id?)
    }
}

impl Staff {
    pub async fn people(&self, ids: impl IntoIterator<Item = AccountId>) -> Result<People> {
        let ids: BTreeSet<AccountId> = ids.into_iter().collect();
        if ids.is_empty() {
            return Ok(People::default());
        }
        let call = &self.call;
        let also = if self.may(Permission::ManageTenants) {
            call.core.first_site().tenant_id
        } else {
            call.tenant()
        };
        let select = call.query(
            "SELECT r.owner_id, e.email FROM address_relations r
             JOIN addresses e ON e.tenant_id = r.tenant_id AND e.id = r.address_id
             WHERE r.tenant_id IN ($1, $2) AND r.kind || '' = 'primary' AND r.owner_id IN ",
        );
        let found: Vec<(AccountId, Email)> =
            select.bind(also).list(ids).sql().all(&mut call.reader()).await?;
        Ok(People(found.into_iter().collect()))
    }
}
