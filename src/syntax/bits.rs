//! Small sets of numbers.

/// A set of token kinds or of rules.
#[derive(Clone, Debug, Default)]
pub struct Bits(Vec<u64>);

impl Bits {
    pub fn of(members: impl IntoIterator<Item = usize>) -> Bits {
        let mut bits = Bits::default();
        members.into_iter().for_each(|member| bits.insert(member));
        bits
    }

    fn widen(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }

    pub fn insert(&mut self, member: usize) {
        self.widen(member / 64 + 1);
        self.0[member / 64] |= 1 << (member % 64);
    }

    pub fn contains(&self, member: usize) -> bool {
        self.0.get(member / 64).is_some_and(|word| word >> (member % 64) & 1 == 1)
    }

    /// Adds the members of `other`, and tells whether any was new.
    pub fn absorb(&mut self, other: &Bits) -> bool {
        self.widen(other.0.len());
        let mut new = 0;
        for (word, added) in self.0.iter_mut().zip(&other.0) {
            new |= added & !*word;
            *word |= added;
        }
        new != 0
    }

    pub fn without(&self, other: &Bits) -> Bits {
        Bits(
            self.0
                .iter()
                .enumerate()
                .map(|(at, word)| word & !other.0.get(at).unwrap_or(&0))
                .collect(),
        )
    }

    pub fn meets(&self, other: &Bits) -> bool {
        self.0.iter().zip(&other.0).any(|(a, b)| a & b != 0)
    }

    pub fn members(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests
                .take_while(|&rest| rest != 0)
                .map(move |rest| at * 64 + rest.trailing_zeros() as usize)
        })
    }

    pub fn words(&self) -> &[u64] {
        &self.0
    }
}
