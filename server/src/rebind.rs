//! `pforte rebind`.

use clap::Args;
use pforte_core::access::Staff;
use pforte_core::binding::{self, Report, Scope};
use pforte_core::{Error, account};

use crate::console::{self, TenantOption};
use crate::settings::Settings;
use crate::start::Stop;

#[derive(Args)]
pub struct Command {
    #[command(flatten)]
    tenant: TenantOption,
    /// Only the account with this address
    #[arg(long, value_name = "EMAIL")]
    account: Option<String>,
    /// Report what would happen, and change nothing
    #[arg(long)]
    dry_run: bool,
    /// Give those who have not re-bound their old devices back
    #[arg(long)]
    undo: bool,
    /// Only say how many have re-bound
    #[arg(long, conflicts_with_all = ["account", "dry_run", "undo"])]
    status: bool,
}

pub async fn run(command: Command, settings: Settings) -> Result<(), Stop> {
    let report = console::as_staff(settings, &command.tenant, async |staff| {
        carry_out(&command, staff).await.map_err(|error| match (error, &command.account) {
            (Error::NotFound | Error::Invalid(_), Some(email)) => {
                Stop(format!("this tenant has no account “{email}”"))
            }
            (error, _) => Stop(format!("stopped early: {error}; run the command again to go on")),
        })
    })
    .await?;
    match report.failed {
        0 => Ok(()),
        failed => Err(Stop(format!(
            "{failed} could not be marked; see the log, then run the command again"
        ))),
    }
}

async fn carry_out(command: &Command, staff: &Staff) -> Result<Report, Error> {
    let permit = staff.permit()?;
    let scope = match &command.account {
        Some(email) => Scope::Account(account::admin::id_of(&staff.permit()?, email).await?),
        None => Scope::Tenant,
    };
    let mut report = Report::default();
    if command.dry_run {
        println!("Dry run: nothing is changed.");
    }
    if command.undo {
        println!("{} restored.", binding::undo(&permit, scope, command.dry_run).await?);
    } else if !command.status {
        let bar = console::progress_bar("{pos} of {len} accounts");
        report = binding::rebind(&permit, scope, command.dry_run, |report| {
            bar.set_length(report.total);
            bar.set_position(report.marked + report.skipped + report.failed);
        })
        .await?;
        bar.finish_and_clear();
        println!("{} marked, {} skipped, {} failed.", report.marked, report.skipped, report.failed);
    }
    let state = binding::rebinding(&permit).await?;
    println!("{} have re-bound, {} have yet to.", state.rebound, state.waiting);
    Ok(report)
}
