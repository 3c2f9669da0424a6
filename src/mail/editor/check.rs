//! Renders every mail that a change can reach, so that what would not render cannot be saved.

use super::layers::Layers;
use super::{Level, Origin, TemplateName};
use crate::language::Language;
use crate::mail::render::{Pieces, Values};
use crate::mail::{TemplateFault, Unrenderable, samples};
use crate::{Call, Result};

/// What a mail is of no use without.
const ESSENTIAL: [&str; 8] = [
    "verify_url",
    "invite_url",
    "approve_url",
    "reset_url",
    "confirm_url",
    "cancel_url",
    "code",
    "message",
];

/// Each kind of mail with its made-up values.
pub(super) fn sample_values(
    call: &Call,
    logo: Option<&str>,
    language: Language,
) -> Result<Vec<(&'static str, Values)>> {
    let to = samples::recipient()?;
    let with_values = samples::all(call)?.into_iter().map(|mail| {
        let kind = mail.kind();
        let mut values = mail.values(&to, None, language, call.now());
        values.add_site(&call.core, &call.site, logo, language);
        (kind, values)
    });
    Ok(with_values.collect())
}

/// Faults that were there before do not count, or two of them could never be mended.
pub(super) fn refuse_new_faults(
    before: &Layers,
    after: &Layers,
    level: &Level,
    name: TemplateName,
) -> Result<()> {
    let reached = reached(after, level);
    for language in Language::ALL {
        let samples = sample_values(&level.call, None, language)?;
        for (at, level) in &reached {
            let faults_in =
                |layers: &Layers| faults(&layers.pieces(level, language), name, &samples);
            let found = faults_in(after);
            let known = if found.is_empty() { Vec::new() } else { faults_in(before) };
            if let Some((template, cause)) = found.into_iter().find(|fault| !known.contains(fault))
            {
                let template = template.to_owned();
                return Err(TemplateFault {
                    cause,
                    template,
                    language: Some(language),
                    at: at.clone(),
                }
                .into());
            }
        }
    }
    Ok(())
}

/// The level itself, and by name those below it that have pieces of their own.
fn reached(layers: &Layers, level: &Level) -> Vec<(Option<String>, Level)> {
    let core = &level.call.core;
    let mut reached = vec![(None, level.clone())];
    for main in core.main_sites() {
        let sites = core
            .sites_of(main.tenant_id)
            .into_iter()
            .map(|site| (Origin::Site, site.name.clone(), site));
        for (origin, name, site) in
            [(Origin::Tenant, main.tenant_name.clone(), main)].into_iter().chain(sites)
        {
            if origin > level.origin && layers.has_own(origin, &site) {
                reached.push((
                    Some(name),
                    Level { origin, call: Call { site, ..level.call.clone() } },
                ));
            }
        }
    }
    reached
}

fn faults(
    pieces: &Pieces,
    edited: TemplateName,
    samples: &[(&'static str, Values)],
) -> Vec<(&'static str, Unrenderable)> {
    let mut found: Vec<_> = samples
        .iter()
        .filter_map(|(kind, values)| Some((*kind, check_mail(pieces, kind, values).err()?)))
        .collect();
    // Also the keys that nothing uses yet. A shared one may be meant for any kind of mail.
    let prefix = edited.key_prefix();
    let users = || samples.iter().filter(|(kind, _)| edited.is_shared() || *kind == edited.0);
    for key in pieces.keys.keys().filter(|key| key.starts_with(&prefix)) {
        let mut tries = users().map(|(kind, values)| pieces.render_key(key, kind, values));
        if let Some(Err(fault)) = tries.next()
            && tries.all(|other| other.is_err())
        {
            found.push((edited.0, fault));
        }
    }
    found
}

fn check_mail(pieces: &Pieces, kind: &str, values: &Values) -> Result<(), Unrenderable> {
    let content = pieces.render(kind, values)?;
    let Some((name, value)) = ESSENTIAL.iter().find_map(|name| Some((name, values.get(name)?)))
    else {
        return Ok(());
    };
    let is_there = content.plain.contains(value)
        && content.html.contains(&*html_escape::encode_quoted_attribute(value));
    is_there.then_some(()).ok_or_else(|| Unrenderable::Useless(format!("custom.{name}")))
}
