use super::*;
use crate::mail::Unrenderable;
use crate::testing::{ANN, PASSWORD, World};

const SUBJECT: &str = "email.verify_address.subject";

struct Bench {
    world: World,
    editor: Editor,
}

impl Bench {
    async fn new() -> Self {
        let world = World::new().await;
        Self { editor: world.console(), world }
    }

    fn level(&self, name: &str) -> Level {
        let site = self.world.core.first_site().id.to_string();
        Level::parse(&self.editor, Some(if name == "site" { &site } else { name })).unwrap()
    }

    async fn save(&self, level: &str, name: &str, edit: Edit) -> Result<()> {
        save(&self.editor, &self.level(level), name.parse().unwrap(), &edit).await
    }

    async fn open(&self, level: &str) -> Sheet {
        open(&self.level(level), verify(), Language::English).await.unwrap()
    }

    async fn subject(&self) -> String {
        preview(&self.level("site"), verify(), &Edit::default(), Language::English)
            .await
            .unwrap()
            .subject
    }
}

fn verify() -> TemplateName {
    "verify_address".parse().unwrap()
}

fn keys(pairs: &[(&str, &str)]) -> Edit {
    let in_both = pairs.iter().flat_map(|&(name, wording)| {
        Language::ALL.map(|language| KeyEdit {
            name: name.to_owned(),
            language,
            wording: wording.to_owned(),
        })
    });
    Edit { keys: in_both.collect(), ..Edit::default() }
}

fn html(source: &str) -> Edit {
    Edit { html: Some(source.to_owned()), ..Edit::default() }
}

fn cause(refused: Result<()>) -> Unrenderable {
    match refused {
        Err(Error::Unrenderable(fault)) => fault.cause,
        other => panic!("{other:?}"),
    }
}

#[tokio::test]
async fn each_reset_uncovers_the_level_above() {
    let bench = Bench::new().await;
    for level in ["system", "tenant", "site"] {
        bench.save(level, "verify_address", keys(&[(SUBJECT, level)])).await.unwrap();
    }
    for (level, origin) in
        [("site", Origin::Site), ("tenant", Origin::Tenant), ("system", Origin::System)]
    {
        assert_eq!(
            (bench.subject().await.as_str(), bench.open("site").await.keys[0].origin),
            (level, origin)
        );
        reset(&bench.editor, &bench.level(level), verify(), None).await.unwrap();
    }
    assert_eq!(bench.open("site").await.keys[0].origin, Origin::BuiltIn);
    bench.world.browser().register(ANN, PASSWORD).await.unwrap();
    assert_eq!(bench.world.one_mail().await.subject, "Confirm your email");
}

#[tokio::test]
async fn saving_what_is_inherited_stores_nothing() {
    let bench = Bench::new().await;
    let Sheet { html, text, keys, .. } = bench.open("tenant").await;
    let keys = keys
        .into_iter()
        .map(|key| KeyEdit { name: key.name, language: key.language, wording: key.wording })
        .collect();
    let as_a_browser_sends_it =
        Edit { html: Some(html.replace('\n', "\r\n")), text: Some(text), keys, ..Edit::default() };
    bench.save("tenant", "verify_address", as_a_browser_sends_it).await.unwrap();
    assert_eq!(bench.open("tenant").await.version, 0);
}

#[tokio::test]
async fn an_earlier_version_comes_back_and_a_stale_form_is_refused() {
    let bench = Bench::new().await;
    let edit = |version, subject| Edit { version: Some(version), ..keys(&[(SUBJECT, subject)]) };
    bench.save("tenant", "verify_address", edit(0, "One")).await.unwrap();
    bench.save("tenant", "verify_address", edit(1, "Two")).await.unwrap();
    assert_eq!(
        bench.save("tenant", "verify_address", edit(1, "Late")).await,
        Err(Error::VersionConflict)
    );
    restore(&bench.editor, &bench.level("tenant"), verify(), 1, Some(2)).await.unwrap();
    assert_eq!(bench.subject().await, "One");
    assert_eq!(
        bench
            .open("tenant")
            .await
            .history
            .iter()
            .map(|revision| revision.version)
            .collect::<Vec<_>>(),
        [3, 2, 1]
    );
    assert_eq!(bench.world.audited("template_changed").await, 3);
}

#[tokio::test]
async fn what_would_not_render_is_named_and_not_saved() {
    use Unrenderable::*;
    let bench = Bench::new().await;
    let (a, b) = ("email.verify_address.a", "email.verify_address.b");
    let circle = keys(&[(a, "{{ email.verify_address.b }}"), (b, "{{ email.verify_address.a }}")]);
    for (name, edit, expected) in [
        ("verify_address", html("{{ email.nope }}"), MissingKey("email.nope".to_owned())),
        ("verify_address", html("{{ custom.code }}"), MissingValue("custom.code".to_owned())),
        ("verify_address", html("<p>No link</p>"), Useless("custom.verify_url".to_owned())),
        ("welcome", html("Hi {{ custom.email }"), Unclosed("{{ custom.email }".to_owned())),
        ("verify_address", circle, Loop(a.to_owned())),
        ("layout", html("<p>No content</p>"), Useless("custom.verify_url".to_owned())),
    ] {
        assert_eq!(cause(bench.save("tenant", name, edit).await), expected);
    }
    let large = html(&"x".repeat(1024 * 1024 + 1));
    assert_eq!(
        bench.save("tenant", "welcome", large).await,
        Err(Error::TooLarge { limit_kib: 1024 })
    );
    assert!(matches!(
        bench.save("tenant", "welcome", keys(&[(SUBJECT, "Foreign")])).await,
        Err(Error::Invalid(_))
    ));
    assert_eq!(bench.world.values("SELECT name FROM mail_revisions").await, [""; 0]);
}

#[tokio::test]
async fn a_key_that_a_lower_level_uses_cannot_be_taken_away() {
    let bench = Bench::new().await;
    bench.save("system", "signature", keys(&[("email.signature.motto", "Onwards")])).await.unwrap();
    bench.save("site", "signature", html("{{ email.signature.motto }}")).await.unwrap();
    let refused =
        reset(&bench.editor, &bench.level("system"), "signature".parse().unwrap(), None).await;
    assert_eq!(cause(refused), Unrenderable::MissingKey("email.signature.motto".to_owned()));
}

#[tokio::test]
async fn mjml_is_compiled_and_its_source_kept() {
    let bench = Bench::new().await;
    let mjml = |source: &str| Edit { mjml: Some(source.to_owned()), ..Edit::default() };
    let source = r#"<mj-section><mj-column><mj-button href="{{ custom.verify_url }}">Go</mj-button></mj-column></mj-section>"#;
    bench.save("tenant", "verify_address", mjml(source)).await.unwrap();
    assert_eq!(bench.open("site").await.mjml.as_deref(), Some(source));
    bench.world.browser().register(ANN, PASSWORD).await.unwrap();
    let mail = bench.world.one_mail().await;
    assert!(
        mail.html.contains(r#"href="https://login.example.com/verify-email?token="#)
            && !mail.html.contains("<mj-")
    );

    assert!(mail.html.contains(".mj-column-per-100"));

    let deep = "<div>".repeat(1990) + &"</div>".repeat(1990);
    bench.save("tenant", "welcome", mjml(&deep)).await.unwrap();
    for broken in
        ["<mj-section", r#"<mj-include path="/etc/hostname" />"#, &"<div>".repeat(100_000)]
    {
        assert!(matches!(
            cause(bench.save("tenant", "welcome", mjml(broken)).await),
            Unrenderable::Mjml(_)
        ));
    }
}

#[tokio::test]
async fn a_test_goes_to_the_editor_in_both_languages_and_saves_nothing() {
    let bench = Bench::new().await;
    let editor = bench.world.staff(ANN, "agency_employee").await.permit().await;
    bench.world.mails().await;
    send_test(
        &editor,
        &bench.level("site"),
        verify(),
        &keys(&[(SUBJECT, "In {{ custom.language }}")]),
    )
    .await
    .unwrap();
    let mut sent: Vec<_> = bench
        .world
        .mails()
        .await
        .into_iter()
        .map(|mail| format!("{} {}", mail.to, mail.subject))
        .collect();
    sent.sort();
    assert_eq!(sent, [format!("{ANN} [Test] In de"), format!("{ANN} [Test] In en")]);
    assert_eq!(bench.subject().await, "Confirm your email");
}

#[tokio::test]
async fn another_tenants_site_is_no_level() {
    let bench = Bench::new().await;
    let shop = bench.world.add_tenant("shop.example").await;
    assert!(matches!(
        Level::parse(&bench.editor, Some(&shop.id.to_string())),
        Err(Error::NotFound)
    ));
}
