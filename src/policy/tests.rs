use serde_json::json;

use super::*;

#[test]
fn a_file_changes_only_what_it_names() {
    let policy = Policy::from_toml("\u{feff}[lifetimes]\r\nsession = \"12h\"\r\n").unwrap();
    let mut expected = Policy::default();
    expected.lifetimes.session = Span::hours(12);
    assert_eq!(policy, expected);
}

#[test]
fn a_fault_is_one_line_that_says_where() {
    for (source, expected) in [
        ("[lifetimes]\nsesion = \"1h\"", "line 2: unknown field `sesion`"),
        ("[lifetimes]\n\nsession = \"0s\"", "line 3: must be from 1s to 10y"),
        ("[lifetimes]\nsession = \"soon\"", "line 2: "),
        ("[tries]\nemail_code = 0", "line 2: "),
        ("[limits]\nsign_in_per_ip = [{ max = 5 }]", "line 2: missing field `per`"),
        ("registration = closed", "line 1: "),
    ] {
        let fault = Policy::from_toml(source).unwrap_err();
        assert!(fault.starts_with(expected) && !fault.contains('\n'), "{fault}");
    }
}

#[test]
fn a_tenants_changes_lie_over_the_files() {
    let file = Policy::from_toml("[lifetimes]\nsession = \"1h\"\napproval = \"1m\"").unwrap();
    let tenant = file.with(json!({ "lifetimes": { "session": "2h" } })).unwrap();
    assert_eq!(tenant.lifetimes.session, Span::hours(2));
    assert_eq!(tenant.lifetimes.approval, Span::minutes(1));
    assert!(file.with(json!({ "lifetime": {} })).is_err());
}

#[test]
fn every_setting_has_a_label() {
    let policy = Policy::default();
    for setting in edit::flatten(&policy, &json!(policy)) {
        assert!(
            !setting.describe(crate::language::Language::German).starts_with("policy-"),
            "{}",
            setting.name
        );
    }
}

#[test]
fn the_manual_lists_exactly_the_defaults() {
    let manual = include_str!("../../docs/policy.md");
    let listed = manual.split("```toml\n").nth(1).unwrap().split("```").next().unwrap();
    assert_eq!(Policy::from_toml(listed).unwrap(), Policy::default());
    for section in json!(Policy::default()).as_object().unwrap().values() {
        for name in section.as_object().into_iter().flat_map(|section| section.keys()) {
            assert!(listed.contains(&format!("\n{name} = ")), "{name} is not in the manual");
        }
    }
}
