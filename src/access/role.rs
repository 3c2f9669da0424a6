use super::Permission;
use crate::language::Language;

/// Every account is also a plain `user`, which is not stored.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "snake_case")]
pub enum Role {
    AgencyOwner,
    AgencyEmployee,
    Admin,
    Support,
    BillingAdmin,
}

impl Role {
    pub const ALL: &[Self] = <Self as strum::VariantArray>::VARIANTS;

    pub fn name(self) -> &'static str {
        self.into()
    }

    pub fn describe(self, language: Language) -> String {
        language.name_of("role", self.name())
    }

    pub fn is_agency_only(self) -> bool {
        matches!(self, Self::AgencyOwner | Self::AgencyEmployee)
    }

    pub fn permissions(self) -> impl Iterator<Item = Permission> {
        use Permission::{
            EndSessions, ManageAgency, ManageLicences, ManagePlans, UnlockUsers, ViewSessions,
            ViewUsers,
        };
        Permission::ALL.iter().copied().filter(move |&permission| match self {
            Self::AgencyOwner => true,
            Self::AgencyEmployee => permission != ManageAgency,
            Self::Admin => !permission.is_agency_only(),
            Self::Support => {
                matches!(permission, ViewUsers | ViewSessions | UnlockUsers | EndSessions)
            }
            Self::BillingAdmin => matches!(permission, ViewUsers | ManagePlans | ManageLicences),
        })
    }
}
