use std::marker::PhantomData;
use std::ops::Deref;

use super::{Needs, Permission, Permissions};
use crate::account::{Account, Grants, State, store};
use crate::audit::{Action, Entry};
use crate::database::Tx;
use crate::id::{AccountId, TenantId};
use crate::session::{self, Session};
use crate::{Call, Error, Result};

/// Someone with admin permissions, at work on one tenant.
#[derive(Clone)]
pub struct Staff {
    /// At a site of the tenant being worked on.
    pub(crate) call: Call,
    /// Where they are signed in. `None` on the server's own command line.
    home: Option<(Call, Session)>,
    permissions: Permissions,
}

/// Proof that the permission `P` has been checked.
pub struct Permit<P>(Staff, PhantomData<P>);

impl<P> Deref for Permit<P> {
    type Target = Staff;

    fn deref(&self) -> &Staff {
        &self.0
    }
}

impl Staff {
    /// For `tenant`, or else the session's own.
    pub async fn new(call: &Call, session: &Session, tenant: Option<TenantId>) -> Result<Self> {
        let permissions = permissions_of(call, session)?;
        let target = match tenant.filter(|&tenant| tenant != call.tenant()) {
            None => call.clone(),
            Some(tenant) if permissions.contains(&Permission::ManageTenants) => {
                call.at_tenant(tenant).await?
            }
            Some(_) => return Err(Error::Forbidden),
        };
        Ok(Self { call: target, home: Some((call.clone(), session.clone())), permissions })
    }

    /// Whoever can run commands on the server may do everything.
    pub fn console(call: Call) -> Self {
        Self { call, home: None, permissions: Permission::ALL.iter().copied().collect() }
    }

    pub fn permit<P: Needs>(&self) -> Result<Permit<P>> {
        self.require(P::PERMISSION).map(|()| Permit(self.clone(), PhantomData))
    }

    pub fn may(&self, permission: Permission) -> bool {
        use Permission::{EditPolicy, EditSites, ManageAgency, ManageApiKeys};
        // These decide how the owners themselves sign in.
        let is_for_owners =
            self.call.is_agency() && matches!(permission, EditSites | ManageApiKeys | EditPolicy);
        self.permissions.contains(&permission)
            && (!is_for_owners || self.permissions.contains(&ManageAgency))
    }

    /// At some tenant, if not at this one.
    pub fn holds(&self, permission: Permission) -> bool {
        self.permissions.contains(&permission)
    }

    pub(crate) fn require(&self, permission: Permission) -> Result<()> {
        self.may(permission).then_some(()).ok_or(Error::Forbidden)
    }

    pub fn tenant(&self) -> TenantId {
        self.call.tenant()
    }

    /// At a site of the tenant being worked on.
    pub fn call(&self) -> &Call {
        &self.call
    }

    pub(crate) fn home_call(&self) -> &Call {
        self.home.as_ref().map_or(&self.call, |(home, _)| home)
    }

    /// For a site that is being made.
    pub(crate) fn at(&self, site: crate::tenant::Site) -> Self {
        Self { call: Call { site: site.into(), ..self.call.clone() }, ..self.clone() }
    }

    pub fn id(&self) -> Option<AccountId> {
        self.home.as_ref().map(|(_, session)| session.account.id)
    }

    /// Nobody grants more than they hold, and only owners make agency staff.
    pub fn may_grant(&self, grants: &Grants) -> bool {
        let granted = grants.all_permissions();
        let makes_staff = granted.iter().any(|permission| permission.is_agency_only());
        granted.is_subset(&self.permissions)
            && (!makes_staff || (self.call.is_agency() && self.may(Permission::ManageAgency)))
    }

    /// Nobody acts on themselves, or on an account that holds more.
    pub fn may_act_on(&self, account: &Account) -> bool {
        Some(account.id) != self.id() && self.may_grant(&account.grants)
    }

    pub(crate) fn did(&self, action: Action, account: Option<AccountId>) -> Entry {
        action.about(account).done_by(self.id())
    }
}

impl<P: Needs> Permit<P> {
    /// Begins a change. Admins' changes take turns, and each checks its author again, so two
    /// admins cannot remove each other.
    pub(crate) async fn begin(&self) -> Result<Tx> {
        let mut tx = self.call.begin().await?;
        tx.lock_admin_changes().await?;
        if let Some((home, session)) = &self.home {
            let now = permissions_of(home, &session::live(home, &mut tx, session.id).await?)?;
            if !now.is_superset(&self.permissions) {
                return Err(Error::Forbidden);
            }
        }
        Ok(tx)
    }

    /// Begins a change to an account, which is locked.
    pub(crate) async fn begin_on(&self, id: AccountId) -> Result<(Tx, Account)> {
        let mut tx = self.begin().await?;
        let account = self.lock(&mut tx, id).await?;
        Ok((tx, account))
    }

    pub(crate) async fn lock(&self, tx: &mut Tx, id: AccountId) -> Result<Account> {
        tx.lock(id).await?;
        match store::find(&self.call, tx, id).await? {
            account if !self.may_act_on(&account) => Err(Error::Forbidden),
            account if account.state == State::Anonymised => Err(Error::AccountAnonymised),
            account => Ok(account),
        }
    }
}

fn permissions_of(call: &Call, session: &Session) -> Result<Permissions> {
    let mut permissions = session.account.grants.all_permissions();
    permissions.retain(|permission| call.is_agency() || !permission.is_agency_only());
    match () {
        () if permissions.is_empty() => Err(Error::Forbidden),
        () if !session.account.has_authenticator => Err(Error::SetupRequired),
        () if !session.proofs.authenticator => Err(Error::AuthenticatorRequired),
        () => Ok(permissions),
    }
}
