use std::convert::Infallible;

use serde::{Deserialize, Serialize};

use crate::access::{Permissions, Role};
use crate::database::text_column;

/// What an account holds beyond a plain user: `role:NAME` and `permission:NAME`, in order.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Grants(Vec<String>);

impl Grants {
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
