use super::MasterKey;
use crate::database::Sql;
use crate::{Core, Result};

impl Core {
    /// Puts the working keys under a new master key, and adds a fresh one for whatever is sealed
    /// from now on. Nodes go on with the keys that they have until they are restarted.
    pub async fn rotate_master_key(&self, new: &MasterKey) -> Result<()> {
        let mut tx = self.database.begin().await?;
        for (purpose, generation, sealed) in self.keys.sealed_under(new)? {
            Sql::across_tenants(
                "INSERT INTO secret_keys (purpose, generation, sealed, created_at) VALUES ($1, $2, $3, $4)
                 ON CONFLICT (purpose, generation) DO UPDATE SET sealed = $3",
            )
            .bind(purpose)
            .bind(generation)
            .bind(sealed)
            .bind(self.now())
            .run(&mut tx)
            .await?;
        }
        tx.commit().await
    }
}
