//! The pages' texts, from `locales/`.

use std::sync::LazyLock;

use pforte_core::language::{Argument, Catalog};

use crate::visit::Visit;

const ENGLISH: &str = include_str!("../../locales/en/pages.ftl");
const GERMAN: &str = include_str!("../../locales/de/pages.ftl");

static TEXTS: LazyLock<Catalog> = LazyLock::new(|| Catalog::new(ENGLISH, GERMAN));

/// A text in the visitor's language: `t!("key")` or `t!("key", name = value)`.
macro_rules! t {
    ($key:literal $(, $name:ident = $value:expr)* $(,)?) => {
        $crate::text::look_up($key, &[$((stringify!($name), $value.into())),*])
    };
}
pub(crate) use t;

pub(crate) fn look_up(key: &str, arguments: &[Argument]) -> String {
    TEXTS.text(Visit::current().language(), key, arguments)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;
    use std::path::Path;

    use super::*;

    fn defined(source: &str) -> BTreeSet<String> {
        let entries = source.lines().filter(|line| line.starts_with(char::is_alphabetic));
        entries.filter_map(|line| Some(line.split_once(" =")?.0.to_owned())).collect()
    }

    fn used(path: &Path) -> BTreeSet<String> {
        if path.is_dir() {
            return path
                .read_dir()
                .unwrap()
                .flat_map(|entry| used(&entry.unwrap().path()))
                .collect();
        }
        let source = std::fs::read_to_string(path).unwrap();
        let calls = source
            .match_indices("t!(")
            .filter(|(at, _)| !source[..*at].ends_with(char::is_alphabetic));
        let keys = calls.filter_map(|(at, _)| {
            source[at + 3..].trim_start().strip_prefix('"')?.split('"').next()
        });
        keys.map(str::to_owned).collect()
    }

    #[test]
    fn both_languages_have_exactly_the_texts_that_pages_use() {
        let used: BTreeSet<_> =
            ["src/components", "src/pages"].iter().flat_map(|f| used(Path::new(f))).collect();
        for source in [ENGLISH, GERMAN] {
            let defined = defined(source);
            assert_eq!(used.symmetric_difference(&defined).collect::<Vec<_>>(), [""; 0]);
        }
        LazyLock::force(&TEXTS);
    }
}
