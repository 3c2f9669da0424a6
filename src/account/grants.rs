use std::convert::Infallible;

use serde::{Deserialize, Serialize};

use crate::access::{Permission, Permissions, Role};
use crate::database::text_column;
use crate::edit::choice;

/// What an account holds beyond a plain user: `role:NAME` and `permission:NAME`, in order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Grants(Vec<String>);

impl Grants {
    /// `user` is passed over, since every account is one.
    pub fn parse(roles: &[String], permissions: &[String]) -> crate::Result<Self> {
        let mut grants = Vec::new();
        for name in roles.iter().filter(|name| !matches!(name.as_str(), "user" | "")) {
            grants.push(format!(
                "role:{}",
                choice::<Role>(name).map_err(|fault| fault.at("roles"))?.name()
            ));
        }
        for name in permissions {
            grants.push(format!(
                "permission:{}",
                choice::<Permission>(name).map_err(|fault| fault.at("permissions"))?.name()
            ));
        }
        grants.sort();
        grants.dedup();
        Ok(Self(grants))
    }

    /// Kind and name of each.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().filter_map(|grant| grant.split_once(':'))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn roles(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|grant| grant.strip_prefix("role:"))
    }

    pub fn permissions(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|grant| grant.strip_prefix("permission:"))
    }

    /// Those of its roles, and the single ones.
    pub fn all_permissions(&self) -> Permissions {
        let of_roles =
            self.roles().filter_map(|name| name.parse().ok()).flat_map(Role::permissions);
        of_roles.chain(self.permissions().filter_map(|name| name.parse().ok())).collect()
    }

    fn read(list: &str) -> Result<Self, Infallible> {
        let mut grants: Vec<_> = list.split_whitespace().map(str::to_owned).collect();
        grants.sort();
        Ok(Self(grants))
    }
}

text_column!(Grants, |grants: &Grants| grants.0.join(" "), Grants::read);
