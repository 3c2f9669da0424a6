//! What the commands that work on a tenant share.

use clap::Args;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use pforte_core::access::Staff;

use crate::settings::Settings;
use crate::start::{Purpose, Stop, open_core};

#[derive(Args)]
pub struct TenantOption {
    /// The tenant's name or id, or the host of one of its sites [default: the agency's]
    #[arg(long)]
    tenant: Option<String>,
}

pub async fn as_staff<T>(
    settings: Settings,
    TenantOption { tenant }: &TenantOption,
    work: impl AsyncFnOnce(&Staff) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let core = open_core(Purpose::Command, settings).await?;
    let mut call = core.console();
    if let Some(name) = tenant {
        call.site = match &core.tenants_called(name)[..] {
            [site] => site.clone(),
            [] => return Err(Stop(format!("no tenant has the name, id or host “{name}”"))),
            _ => {
                return Err(Stop(format!(
                    "several tenants are called “{name}”; give a site's host"
                )));
            }
        };
    }
    let outcome = work(&Staff::console(call)).await;
    core.close().await;
    outcome
}

/// On standard error, and only if that is a terminal.
pub fn progress_bar(counts: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {counts}, {{eta}} left"));
    ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}
