//! The English and Spanish catalogues, which are read only once there is something to say.

use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

use super::Argument;

/// A name can be as long as its file, and a message quotes no more of one than this.
const MAX_ARGUMENT_BYTES: usize = 4000;

/// The Fluent text of one locale: a file in `locales/` for each part of paso.
macro_rules! catalogue {
    ($locale:literal) => {
        catalogue!($locale: "source" "syntax" "definition" "rules" "check" "engine" "languages"
            "cli" "render" "grade" "repl" "serve")
    };
    ($locale:literal: $($part:literal)*) => {
        concat!($(include_str!(concat!("../../locales/", $locale, "/", $part, ".ftl")), "\n"),*)
    };
}

/// A human language that paso speaks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Locale {
    #[default]
    English,
    Spanish,
}

impl Locale {
    /// The locale of a tag such as `es`, `es-AR` or `es_MX.UTF-8`. All others are English.
    pub fn from_tag(tag: &str) -> Locale {
        let language = tag.split(['-', '_', '.', '@']).next().unwrap_or("");
        if language.eq_ignore_ascii_case("es") { Locale::Spanish } else { Locale::English }
    }

    /// `en` or `es`.
    pub fn tag(self) -> &'static str {
        match self {
            Locale::English => "en",
            Locale::Spanish => "es",
        }
    }

    fn text(self) -> &'static str {
        match self {
            Locale::English => catalogue!("en"),
            Locale::Spanish => catalogue!("es"),
        }
    }

    fn bundle(self) -> &'static FluentBundle<FluentResource> {
        static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; 2] =
            [const { OnceLock::new() }; 2];
        BUNDLES[self as usize].get_or_init(|| {
            let mut bundle = FluentBundle::new_concurrent(self.tag().parse().into_iter().collect());
            bundle.set_use_isolating(false);
            let resource = FluentResource::try_new(self.text().to_string());
            bundle.add_resource_overriding(resource.unwrap_or_else(|(partial, _)| partial));
            bundle
        })
    }

    pub(super) fn format(self, key: &str, arguments: &[(&'static str, Argument)]) -> String {
        let bundle = self.bundle();
        let Some(pattern) = bundle.get_message(key).and_then(|message| message.value()) else {
            return key.to_string();
        };
        let mut values = FluentArgs::new();
        for (name, argument) in arguments {
            match argument {
                Argument::Text(text) if text.len() > MAX_ARGUMENT_BYTES => values.set(
                    *name,
                    format!("{}…", &text[..text.floor_char_boundary(MAX_ARGUMENT_BYTES)]),
                ),
                Argument::Text(text) => values.set(*name, text.as_str()),
                Argument::Count(count) => values.set(*name, *count),
                Argument::Message(message) => values.set(*name, message.say(self)),
            }
        }
        let mut errors = Vec::new();
        let text = bundle.format_pattern(pattern, Some(&values), &mut errors).into_owned();
        debug_assert!(errors.is_empty(), "{key}: {errors:?}");
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_catalogues_are_valid_and_define_each_key_once() {
        for locale in [Locale::English, Locale::Spanish] {
            let resource = FluentResource::try_new(locale.text().to_string())
                .unwrap_or_else(|(_, errors)| panic!("{locale:?}: {errors:?}"));
            FluentBundle::new_concurrent(vec![]).add_resource(resource).unwrap();
        }
    }

    #[test]
    fn tags_name_their_locale() {
        assert_eq!(Locale::from_tag("es_AR.UTF-8"), Locale::Spanish);
        assert_eq!(Locale::from_tag("es-419"), Locale::Spanish);
        assert_eq!(Locale::from_tag("et_EE"), Locale::English);
    }
}
