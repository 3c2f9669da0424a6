use serde_json::json;

use super::{counts, imported};
use crate::error::Fault;
use crate::language::Language::English;
use crate::registration::PasswordAnswer;
use crate::testing::{ANN, OTHER_PASSWORD, World};

const CLEAN: &str = "email,name,email_verified,active,valid_until,plan
ann@example.com,Jörg Müller,true,true,2027-12-31,PRO
bob@example.com,\"Lee, =1+1 <b>\",false,true,,
cy@example.com,,true,false,,FREE
";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[tokio::test]
async fn a_file_gives_the_same_accounts_however_it_was_saved() {
    let world = World::new().await;
    let clean = imported(&world, CLEAN, true).await.unwrap().samples;
    let read: Vec<_> = clean
        .iter()
        .map(|one| format!("{:?} {} {} {:?}", one.name, one.state, one.plan, one.valid_until))
        .collect();
    assert_eq!(
        read,
        [
            r#"Some("Jörg Müller") active PRO Some("2027-12-31")"#,
            r#"Some("Lee, =1+1 <b>") unverified FREE None"#,
            "None deactivated FREE None"
        ]
    );

    let german = "Kundenliste 2027;;\r\n\r\nE-Mail;First Name;last-name;EMAIL VERIFIED;is_active;Valid Until;Plan;\r\n \
        Ann@Example.COM ;Jörg;Müller;WAHR;ja;31.12.2027;pro;\r\n;;;;;;;\r\n\
        bob@example.com;Lee,;=1+1 <b>;FALSCH;1;NULL;;\r\ncy@example.com;;;;nein;;;";
    let objects = [
        json!({ "user_email": ANN, "display_name": "Jörg Müller", "valid_until": "2027-12-31", "plan": "PRO", "email_confirmed_at": "2020-01-01" }),
        json!({ "mail": "bob@example.com", "name": "Lee, =1+1 <b>", "email_confirmed_at": null }),
        json!({ "emailAddress": "cy@example.com", "is_active": false }),
    ];
    let django: Vec<_> = objects
        .iter()
        .map(|fields| {
            let mut fields = fields.clone();
            fields["password"] = json!("!unusable");
            json!({ "model": "auth.user", "pk": 1, "fields": fields })
        })
        .chain([json!({ "model": "auth.group", "fields": { "name": "Editors" } })])
        .collect();
    let tabs = CLEAN.replace(',', "\t").replace("Lee\t", "Lee,");
    let variants: [(&str, Vec<u8>); 11] = [
        ("BOM", format!("\u{feff}{CLEAN}").into()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("UTF-16 LE with tabs", utf16(&format!("\u{feff}{tabs}"), u16::to_le_bytes)),
        ("UTF-16 BE without a mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(german).0.into()),
        ("German Excel", format!("sep=;\n{german}").into()),
        ("decomposed", CLEAN.replace('ö', "o\u{308}").into()),
        ("JSON array", format!("{:#}", json!(objects)).into()),
        ("JSON Lines", objects.map(|one| format!("{one}\r\n\r\n")).concat().into()),
        ("Django", json!(django).to_string().into()),
    ];
    for (variant, file) in variants {
        let report = imported(&world, file, true).await.unwrap();
        assert_eq!((&report.samples, report.refused), (&clean, 0), "{variant}");
    }
    assert!(world.values("SELECT id FROM addresses").await.is_empty(), "a dry run changes nothing");
}

#[tokio::test]
async fn a_bad_row_is_named_with_its_cause_and_the_others_are_imported() {
    let world = World::new().await;
    let mut file = b"Title\r\n\r\nemail,name,active,valid_until,role,note\r\nann@example.com,\xc3\x84nn\xc3\xa9,,,,\"two\r\nlines\"\r\n\r\n".to_vec();
    file.extend(b"nobody,,,,,\r\nANN@example.com,,,,,\r\nb@example.com,,maybe,,,\r\nc@example.com,,,01/02/2027,,\r\n");
    file.extend(b"d@example.com,Lee, Dee,,,,x\r\ne@example.com,J\xf6rg,,,,\r\nf@example.com,,,,boss,\r\n,Nameless,,,,");
    let report = imported(&world, file.clone(), false).await.unwrap();
    let refusals: Vec<_> =
        report.refusals.iter().map(|refusal| (refusal.row, refusal.fault)).collect();
    use Fault::*;
    let faults = [
        EmailMalformed,
        RowRepeatsEmail,
        NotYesOrNo,
        DateMalformed,
        RowOfOtherLength,
        CellUnreadable,
        RoleUnknown,
        RowWithoutEmail,
    ];
    assert_eq!(refusals, (7..).zip(faults).collect::<Vec<_>>());
    assert_eq!(
        report.refusals[2].describe(English),
        "Row 9, active: Use true or false, yes or no, 1 or 0."
    );
    assert_eq!((counts(&report), report.ignored_columns), ([1, 0, 8], vec!["note".to_owned()]));

    let before = world.dump().await;
    assert_eq!(counts(&imported(&world, file, false).await.unwrap()), [0, 1, 8]);
    assert_eq!(world.dump().await, before, "a second run changes nothing");

    for (file, fault) in [
        ("", FileEmpty),
        ("PK\x03\x04", FileNotText),
        ("ann@example.com,Ann", FileWithoutHeader),
        ("{\n\"users\": []\n}", FileNotAList),
    ] {
        assert_eq!(imported(&world, file, true).await, Err(fault.at("file")));
    }
    let cut_off = imported(&world, r#"[{"email": "z@example.com"}, {"ema"#, true).await.unwrap();
    assert_eq!(
        (cut_off.imported, cut_off.refusals[0].row, cut_off.refusals[0].fault),
        (1, 2, RestNotJson)
    );
}

#[tokio::test]
async fn a_strangers_registration_does_not_keep_an_account_from_being_imported() {
    let world = World::new().await;
    let mut stranger = world.browser();
    let link = stranger.link_for(ANN, OTHER_PASSWORD).await;
    assert_eq!(counts(&imported(&world, format!("email\n{ANN}"), false).await.unwrap()), [1, 0, 0]);
    assert!(stranger.confirm(&link, PasswordAnswer::Chosen("")).await.is_err());
    assert_eq!(stranger.sign_in(ANN, OTHER_PASSWORD).await, Err(crate::Error::InvalidCredentials));
}

#[tokio::test]
async fn an_upload_grants_no_more_than_its_admin_holds() {
    let world = World::new().await;
    let permit = world.staff(ANN, "admin").await.permit().await;
    let id = crate::transfer::keep(
        &permit,
        "email,role\na@example.com,agency_owner\nb@example.com,Support".into(),
    )
    .await
    .unwrap();
    let crate::transfer::Upload::Previewed(report) =
        crate::transfer::upload(&permit, id).await.unwrap()
    else {
        panic!()
    };
    assert_eq!(
        (report.refusals[0].fault, &report.samples[0].roles[0][..]),
        (Fault::RoleBeyondReach, "support")
    );
    assert!(!world.dump().await.contains("b@example.com"));
}

#[tokio::test]
async fn nothing_is_lost_or_granted_by_a_misreading() {
    let world = World::new().await;
    let read = async |file: &str| {
        let report = imported(&world, file, true).await.unwrap();
        let accounts =
            report.samples.iter().map(|one| format!("{}{}", one.state, one.roles.concat()));
        accounts
            .chain(
                report
                    .refusals
                    .iter()
                    .map(|refusal| format!("{} {:?}", refusal.row, refusal.fault)),
            )
            .collect::<Vec<_>>()
    };
    assert_eq!(
        read("email,note\na@example.com,\"VIP\nb@example.com,\n").await,
        ["2 RowWithOpenQuote"]
    );
    assert_eq!(
        read("a@example.com,A\nemail,name\nz@example.com,Z").await,
        ["active", "1 RowAboveHeader"]
    );
    let confirmed = "email,email_confirmed_at\na@x.de,null\nb@x.de,0000-00-00 00:00:00\nc@x.de,2024-05-01 10:00:00.5+00\nd@x.de,None";
    assert_eq!(read(confirmed).await, ["unverified", "unverified", "active", "5 NotYesOrNo"]);
    assert_eq!(read(r#"{"email": "a@x.de", "emailVerified": null}"#).await, ["unverified"]);
    assert_eq!(
        read("email,role\na@x.de,Billing Admin\nb@x.de,Customer Admin").await,
        ["activebilling_admin", "3 RoleUnknown"]
    );

    imported(&world, "email,email_verified\na@x.de,false", false).await.unwrap();
    assert_eq!(counts(&imported(&world, "email\na@x.de", false).await.unwrap()), [0, 1, 0]);
}
