//! The page's own words. Each gap is left as `{name}`, for the page to fill.
//!
//! Fluent never sees those numbers and can choose no plural, so these words must read well with any number.

use serde::{Serialize, Serializer};

use crate::source::{Locale, Message};

/// Each of the words by its key, less the prefix that all have.
#[derive(Serialize)]
pub struct PageWords(#[serde(serialize_with = "as_object")] Vec<(&'static str, String)>);

impl PageWords {
    pub fn new(locale: Locale) -> PageWords {
        let entry = |message: Message| match &message {
            Message::Keyed(key, _) => Some((key.strip_prefix("serve-page-")?, message.say(locale))),
            _ => None,
        };
        PageWords(all().into_iter().filter_map(entry).collect())
    }
}

fn as_object<S: Serializer>(words: &[(&str, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(words.iter().map(|(name, text)| (name, text)))
}

fn all() -> Vec<Message> {
    vec![
        msg!("serve-page-modes"),
        msg!("serve-page-mode-program"),
        msg!("serve-page-mode-check"),
        msg!("serve-page-mode-define"),
        msg!("serve-page-share"),
        msg!("serve-page-link-copied"),
        msg!("serve-page-cannot-copy"),
        msg!("serve-page-smaller"),
        msg!("serve-page-larger"),
        msg!("serve-page-theme"),
        msg!("serve-page-other-locale"),
        msg!("serve-page-language"),
        msg!("serve-page-example"),
        msg!("serve-page-choose"),
        msg!("serve-page-replaced"),
        msg!("serve-page-splitter"),
        msg!("serve-page-hide-editor"),
        msg!("serve-page-editor"),
        msg!("serve-page-editor-keys"),
        msg!("serve-page-program"),
        msg!("serve-page-program-placeholder"),
        msg!("serve-page-first-state"),
        msg!("serve-page-item"),
        msg!("serve-page-item-of", item = "{item}", total = "{total}"),
        msg!("serve-page-your-derivation"),
        msg!("serve-page-derivation-placeholder"),
        msg!("serve-page-against"),
        msg!("serve-page-against-placeholder"),
        msg!("serve-page-your-definition"),
        msg!("serve-page-own-id"),
        msg!("serve-page-own-comment"),
        msg!("serve-page-definition-ready", id = "{id}"),
        msg!("serve-page-symbols"),
        msg!("serve-page-error"),
        msg!("serve-page-warning"),
        msg!("serve-page-note"),
        msg!("serve-page-hint"),
        msg!("serve-page-line", line = "{line}"),
        msg!("serve-page-go-to-place"),
        msg!("serve-page-offline"),
        msg!("serve-page-offline-hint"),
        msg!("serve-page-retry"),
        msg!("serve-page-running"),
        msg!("serve-page-no-program"),
        msg!("serve-page-no-program-advice"),
        msg!("serve-page-views"),
        msg!("serve-page-result"),
        msg!("serve-page-steps"),
        msg!("serve-page-derivation"),
        msg!("serve-page-syntax"),
        msg!("serve-page-desugared"),
        msg!("serve-page-bytecode"),
        msg!("serve-page-rules"),
        msg!("serve-page-copy", format = "{format}"),
        msg!("serve-page-copied", format = "{format}"),
        msg!("serve-page-save-html"),
        msg!("serve-page-value"),
        msg!("serve-page-final-state"),
        msg!("serve-page-empty-state"),
        msg!("serve-page-watch"),
        msg!("serve-page-trace", count = "{count}"),
        msg!("serve-page-trace-cut", count = "{count}"),
        msg!("serve-page-step"),
        msg!("serve-page-of-total", total = "{total}"),
        msg!("serve-page-slider"),
        msg!("serve-page-first"),
        msg!("serve-page-back"),
        msg!("serve-page-forward"),
        msg!("serve-page-last"),
        msg!("serve-page-play"),
        msg!("serve-page-pause"),
        msg!("serve-page-use-of"),
        msg!("serve-page-earlier-use"),
        msg!("serve-page-later-use"),
        msg!("serve-page-no-earlier-use", rule = "{rule}"),
        msg!("serve-page-no-later-use", rule = "{rule}"),
        msg!("serve-page-step-keys"),
        msg!("serve-page-show-tree"),
        msg!("serve-page-configuration"),
        msg!("serve-page-evaluating"),
        msg!("serve-page-depth", depth = "{depth}"),
        msg!("serve-page-stuck"),
        msg!("serve-page-fails"),
        msg!("serve-page-state"),
        msg!("serve-page-environment"),
        msg!("serve-page-empty-map"),
        msg!("serve-page-new"),
        msg!("serve-page-the-rule"),
        msg!("serve-page-its-instance"),
        msg!("serve-page-where"),
        msg!("serve-page-legend", count = "{count}"),
        msg!("serve-page-ended"),
        msg!("serve-page-no-steps"),
        msg!("serve-page-steps-cut", count = "{count}"),
        msg!("serve-page-repeats", step = "{step}"),
        msg!("serve-page-repeats-start"),
        msg!("serve-page-tree-of"),
        msg!("serve-page-of-typing"),
        msg!("serve-page-of-eval"),
        msg!("serve-page-of-run"),
        msg!("serve-page-of-step"),
        msg!("serve-page-of-desugar"),
        msg!("serve-page-edit-by-hand"),
        msg!("serve-page-fold-all"),
        msg!("serve-page-unfold-all"),
        msg!("serve-page-zoom-in"),
        msg!("serve-page-zoom-out"),
        msg!("serve-page-fit"),
        msg!("serve-page-nodes-shown", shown = "{shown}", all = "{all}"),
        msg!("serve-page-tree-keys"),
        msg!("serve-page-tree-cut", count = "{count}"),
        msg!("serve-page-as-text"),
        msg!("serve-page-desugared-about"),
        msg!("serve-page-no-sugar"),
        msg!("serve-page-bytecode-about"),
        msg!("serve-page-find-rule"),
        msg!("serve-page-no-such-rule"),
        msg!("serve-page-grammar"),
        msg!("serve-page-level", level = "{level}"),
        msg!("serve-page-groups-left"),
        msg!("serve-page-groups-right"),
        msg!("serve-page-runtime"),
        msg!("serve-page-values"),
        msg!("serve-page-finals"),
        msg!("serve-page-judgement", name = "{name}"),
        msg!("serve-page-sugar"),
        msg!("serve-page-functions"),
        msg!("serve-page-when"),
        msg!("serve-page-library"),
        msg!("serve-page-no-derivation"),
        msg!("serve-page-no-derivation-advice"),
        msg!("serve-page-verdict-right"),
        msg!("serve-page-verdict-wrong"),
        msg!("serve-page-verdict-unfinished"),
        msg!("serve-page-tally", right = "{right}", wrong = "{wrong}", unfinished = "{unfinished}"),
    ]
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::serve::assets::FILES;

    #[test]
    fn the_page_says_just_these_words() {
        let said = FILES.iter().flat_map(|(_, text)| text.split("say(\"").skip(1));
        let said: BTreeSet<&str> = said.filter_map(|rest| rest.split('"').next()).collect();
        let words = PageWords::new(Locale::English);
        let given: BTreeSet<&str> = words.0.iter().map(|(name, _)| *name).collect();
        let odd: Vec<_> = said.symmetric_difference(&given).collect();
        assert!(odd.is_empty(), "said but not given, or given but never said: {odd:?}");
    }
}
