//! The values that every mail of a site has.

use super::render::Values;
use crate::database::{Reader, Sql};
use crate::language::Language;
use crate::tenant::Site;
use crate::{Core, Result};

/// The path of the site's logo, unless it is an SVG, which most mail programs do not show.
pub(super) async fn logo_path(from: &mut Reader, site: &Site) -> Result<Option<String>> {
    let Some(path) = &site.logo_url else { return Ok(None) };
    let select = Sql::of_tenant(
        site.tenant_id,
        "SELECT media_type FROM logos WHERE tenant_id = $1 AND site_id = $2 AND media_type <> 'image/svg+xml'",
    );
    Ok(select.bind(site.id).optional::<(String,)>(from).await?.map(|_| path.clone()))
}

impl Values {
    pub(super) fn add_site(
        &mut self,
        core: &Core,
        site: &Site,
        logo: Option<&str>,
        language: Language,
    ) {
        let sender = core.mailer.sender.for_site(site);
        let from_name = sender.name.unwrap_or_default();
        self.set("language", language.code());
        self.set("site_name", &site.name);
        for (name, path) in [
            ("site_url", ""),
            ("login_url", "/login"),
            ("account_url", "/account"),
            ("security_url", "/account/security"),
            ("limits_url", "/account/limits"),
            ("devices_url", "/account/devices"),
            ("forgot_url", "/forgot-password"),
        ] {
            self.set(name, format!("{}{path}", site.url));
        }
        self.set("logo_url", logo.map(|path| format!("{}{path}", site.url)).unwrap_or_default());
        // A code that an older version queued has none.
        self.set_if_missing("reasons", "");
        self.set("accent", site.accent.to_string());
        self.set("accent_text", site.accent.text_colour());
        // In a contact notification these two are the visitor's.
        self.set_if_missing("sender_email", sender.address.as_ref());
        self.set_if_missing("sender_name", &from_name);
        self.set("from_name", from_name);
    }
}
