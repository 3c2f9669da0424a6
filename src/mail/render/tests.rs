use proptest::prelude::*;

use super::Unrenderable;
use super::pieces::Template;
use super::*;
use crate::testing::seeded;

fn render(body: &str, keys: &[(&str, &str)], name: &str) -> Result<Content, Unrenderable> {
    let mut pieces = Pieces::default();
    for (name, source) in [("layout", "<p>{{content.template}}</p>"), ("note", body)] {
        let template = Template { html: source.to_owned(), plain: source.to_owned(), mjml: None };
        pieces.templates.insert(name.to_owned(), template);
    }
    let keys =
        [("email.note.subject", "For {{ custom.name }}")].into_iter().chain(keys.iter().copied());
    pieces.keys.extend(keys.map(|(name, wording)| (name.to_owned(), wording.to_owned())));
    let mut values = Values::default();
    values.set("name", name);
    pieces.render("note", &values)
}

#[test]
fn keys_nest_and_values_are_escaped_once_in_html_only() {
    let keys = [("email.a", "Q&A: {{email.b}}"), ("email.b", "{{   custom.name }}")];
    let content = render("{{ email.a }} {{ unclosed", &keys, "<b> & {{ email.a }}").unwrap();
    assert_eq!(content.subject, "For <b> & {{ email.a }}");
    assert_eq!(content.plain, "<p>Q&A: <b> & {{ email.a }} {{ unclosed</p>");
    assert_eq!(content.html, "<p>Q&amp;A: &lt;b&gt; &amp; {{ email.a }} {{ unclosed</p>");
}

#[test]
fn what_cannot_be_rendered_is_named() {
    use Unrenderable::*;
    let keys = [("email.a", "{{ email.b }}"), ("email.b", "{{ email.a }}")];
    for (body, fault) in [
        ("{{ email.nope }}", MissingKey("email.nope".to_owned())),
        ("{{ custom.nope }}", MissingValue("custom.nope".to_owned())),
        ("{{ content.signature }}", MissingTemplate("signature".to_owned())),
        ("{{ email.a }}", Loop("email.a".to_owned())),
        ("{{ content.template }}", Loop("content.template".to_owned())),
    ] {
        assert_eq!(render(body, &keys, "").unwrap_err(), fault);
    }
}

#[test]
fn nesting_and_size_are_bounded() {
    let chain = |length: usize, width: usize| {
        let wording = |n: usize| {
            if n < length { format!("{{{{k{}}}}}", n + 1).repeat(width) } else { "end".to_owned() }
        };
        let keys: Vec<_> = (1..=length).map(|n| (format!("k{n}"), wording(n))).collect();
        let keys: Vec<_> =
            keys.iter().map(|(name, wording)| (name.as_str(), wording.as_str())).collect();
        render("{{k1}}", &keys, "").map(|content| content.plain)
    };
    assert_eq!(chain(7, 1).unwrap(), "<p>end</p>");
    assert_eq!(chain(8, 1), Err(Unrenderable::TooDeep("k8".to_owned())));
    assert_eq!(chain(7, 100), Err(Unrenderable::TooLarge));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_users_text_stays_text(name in r#"(\{\{|\}\}|email\.a|custom\.name|<|>|&|amp;|"|'| |ä){0,12}"#) {
        let content = render("{{ email.a }}", &[("email.a", "{{ custom.name }}")], &name).unwrap();
        prop_assert_eq!(content.plain, format!("<p>{name}</p>"));
        let inner = &content.html["<p>".len()..content.html.len() - "</p>".len()];
        prop_assert!(!inner.contains(['<', '>', '"', '\'']));
        prop_assert_eq!(html_escape::decode_html_entities(inner), name);
    }
}
