//! Names of variables and constructors.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use super::term::Fingerprint;

/// Shared text that compares in constant time. Not interned, so a server forgets what it was sent.
#[derive(Clone)]
pub struct Name(Arc<(Fingerprint, Box<str>)>);

impl Name {
    pub fn new(text: &str) -> Name {
        Name(Arc::new((Fingerprint::of_bytes(text.as_bytes()), text.into())))
    }

    pub fn as_str(&self) -> &str {
        &self.0.1
    }

    pub(super) fn fingerprint(&self) -> Fingerprint {
        self.0.0
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.fingerprint() == other.fingerprint()
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint().hash(state);
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.as_str().fmt(f)
    }
}
