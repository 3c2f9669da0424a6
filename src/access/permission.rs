use std::collections::BTreeSet;

use crate::language::Language;

pub type Permissions = BTreeSet<Permission>;

/// Names a permission in a type.
pub trait Needs: Send + Sync {
    const PERMISSION: Permission;
}

macro_rules! permissions {
    ($($(#[$doc:meta])* $name:ident $text:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::EnumString, strum::IntoStaticStr, strum::VariantArray)]
        pub enum Permission {
            $($(#[$doc])* #[strum(serialize = $text)] $name,)+
        }

        /// One type for each [`Permission`], as in `Permit<can::LockUsers>`.
        pub mod can {
            $(
                pub enum $name {}

                impl super::Needs for $name {
                    const PERMISSION: super::Permission = super::Permission::$name;
                }
            )+
        }
    };
}

permissions! {
    ViewUsers "users:view",
    InviteUsers "users:invite",
    EditUsers "users:edit",
    SetRoles "users:roles",
    LockUsers "users:lock",
    UnlockUsers "users:unlock",
    ResetAuthenticators "users:mfa:reset",
    ViewSessions "users:sessions:view",
    EndSessions "users:sessions:revoke",
    DeactivateUsers "users:deactivate",
    ActivateUsers "users:activate",
    AnonymiseUsers "users:anonymize",
    ExportUsers "users:export",
    ImportUsers "users:import",
    /// Deciding approvals, blocking devices, and forced re-binding.
    ManageDevices "devices:manage",
    ManageLicences "licences:manage",
    ManagePlans "plans:manage",
    ViewAudit "audit:view",
    EditSites "sites:edit",
    ManageApiKeys "sites:keys",
    EditPolicy "policy:edit",
    ManageMail "mail:manage",
    /// Reaching into every tenant, creating them, and a site's URL, cookie domain and sender.
    ManageTenants "tenants:manage",
    EditTemplates "templates:edit",
    /// The agency's own staff, sites and policy.
    ManageAgency "agency:manage",
}

impl Permission {
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn describe(self, language: Language) -> String {
        language.name_of("permission", self.name())
    }

    /// It counts only for accounts of the agency's own tenant.
    pub fn is_agency_only(self) -> bool {
        matches!(self, Self::ManageTenants | Self::EditTemplates | Self::ManageAgency)
    }
}
