//! Which words a definition has. Every command asks about some dozens at start-up, and most are absent.

use crate::source::Source;

const BUCKETS: usize = 1 << 16;

pub struct Vocabulary {
    texts: Vec<Source>,
    /// The hashes of all runs of three bytes in the texts, which rule a word out with no search.
    triples: Vec<u64>,
}

/// Gives `visit` the hash of each run of three bytes.
fn each_triple(text: &str, mut visit: impl FnMut(usize)) {
    let mut window = 0u32;
    for (at, &byte) in text.as_bytes().iter().enumerate() {
        window = (window | u32::from(byte)) << 8;
        if at >= 2 {
            visit((window.wrapping_mul(0x9e37_79b1) >> 16) as usize);
        }
    }
}

impl Vocabulary {
    pub fn of(texts: Vec<Source>) -> Vocabulary {
        let mut triples = vec![0; BUCKETS / 64];
        for source in &texts {
            each_triple(source.text(), |hash| triples[hash / 64] |= 1 << (hash % 64));
        }
        Vocabulary { texts, triples }
    }

    pub fn has(&self, word: &str) -> bool {
        let mut is_possible = true;
        each_triple(word, |hash| is_possible &= self.triples[hash / 64] >> (hash % 64) & 1 == 1);
        is_possible && self.texts.iter().any(|source| source.text().contains(word))
    }
}
