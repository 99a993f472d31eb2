//! What a browser can get without asking a question: the page's files, which are in the binary.

use std::borrow::Cow;

use serde::Serialize;

use super::words::PageWords;
use crate::source::Locale;
use crate::workbench::Offer;

macro_rules! files {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../web/", $name)))),*]
    };
}

/// The name in `web/` and the text of each file.
pub const FILES: &[(&str, &str)] = files! {
    "index.html" "icon.svg"
    "styles/base.css" "styles/layout.css" "styles/editor.css" "styles/views.css" "styles/rules.css" "styles/steps.css"
    "main.js" "about.js" "api.js" "app.js" "dom.js" "editor.js" "header.js" "preferences.js" "printed.js"
    "problems.js" "splitter.js" "state.js" "tabs.js" "workspace.js"
    "tree/gestures.js" "tree/layout.js" "tree/paint.js" "tree/viewer.js"
    "views/derivation.js" "views/exports.js" "views/frames.js" "views/listings.js" "views/marking.js"
    "views/proof.js" "views/result.js" "views/rules.js" "views/step.js" "views/steps.js" "views/syntax.js"
    "views/view.js"
};

/// All that the page needs before its first question.
#[derive(Serialize)]
struct About {
    #[serde(flatten)]
    offer: Offer,
    words: PageWords,
}

/// The media type and the text at a path.
pub fn find(path: &str, locale: Locale) -> Option<(&'static str, Cow<'static, str>)> {
    if path == "/api/about" {
        let about = About { offer: Offer::new(locale), words: PageWords::new(locale) };
        return Some(("application/json", serde_json::to_string(&about).ok()?.into()));
    }
    let wanted = if path == "/" { "index.html" } else { path.strip_prefix('/')? };
    let &(name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let kind = match name.rsplit('.').next()? {
        "html" => "text/html",
        "css" => "text/css",
        "svg" => "image/svg+xml",
        _ => "text/javascript",
    };
    Some((kind, text.into()))
}
