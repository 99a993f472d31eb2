//! The random choices of a generator.

use dashu_int::IBig;

use super::Construct;
use super::construct::BIG_NUMBERS;

/// The powers of two around which some engine or some host changes how it holds an integer.
const BOUNDARIES: [usize; 10] = [15, 30, 31, 32, 53, 61, 62, 63, 64, 128];

/// SplitMix64, written out so that no update of a library changes what a seed gives.
pub struct Dice<'a> {
    state: u64,
    excluded: &'a [Construct],
    /// How many deliberate errors the program may still get.
    pub faults: usize,
}

impl<'a> Dice<'a> {
    pub fn new(seed: u64, number: u64, excluded: &'a [Construct]) -> Dice<'a> {
        let mut dice = Dice { state: seed, excluded, faults: 0 };
        dice.state = dice.next() ^ number;
        dice.state = dice.next();
        dice
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let x = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let x = (x ^ (x >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ (x >> 31)
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + (self.next() % (high.saturating_sub(low) as u64 + 1)) as usize
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.between(1, 100) <= percent
    }

    /// One of the items, if there are any.
    pub fn any<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.between(1, items.len()) - 1).cloned()
    }

    pub fn pick<T: Clone, const N: usize>(&mut self, items: [T; N]) -> T {
        items[self.between(0, N - 1)].clone()
    }

    /// Up to `count` different items, in any order.
    pub fn several<T: Clone>(&mut self, items: &[T], count: usize) -> Vec<T> {
        let mut left = items.to_vec();
        (0..count.min(items.len()))
            .map(|_| left.swap_remove(self.between(1, left.len()) - 1))
            .collect()
    }

    pub fn allows(&self, construct: &str) -> bool {
        self.excluded.iter().all(|excluded| excluded.name != construct)
    }

    /// One of the names by its weight, but no excluded construct. With none left it is `""`.
    pub fn choose(&mut self, choices: &[(&'static str, usize)]) -> &'static str {
        let allowed: Vec<_> = choices.iter().filter(|(name, _)| self.allows(name)).collect();
        let mut roll = self.between(1, allowed.iter().map(|(_, weight)| weight).sum());
        let found = allowed.into_iter().find(|(_, weight)| {
            roll = roll.saturating_sub(*weight);
            roll == 0
        });
        found.map_or("", |(name, _)| name)
    }

    /// Shares a size between two parts.
    pub fn split(&mut self, size: usize) -> (usize, usize) {
        let first = self.between(size / 4, size - size / 4);
        (first, size - first)
    }

    /// Whether to put a deliberate error here, which is so this often while the program may still get one.
    pub fn fault(&mut self, percent: usize) -> bool {
        let strikes = self.faults > 0 && self.chance(percent);
        self.faults -= usize::from(strikes);
        strikes
    }

    /// A number that is not negative: small as a rule, and now and then too large for 32 bits or for a float.
    pub fn natural(&mut self) -> IBig {
        match self.between(1, 100) {
            1..=20 if self.allows(BIG_NUMBERS) => {
                (IBig::ONE << self.pick(BOUNDARIES)) + self.between(0, 4) - 2
            }
            21 => (IBig::ONE << self.pick([31, 32, 54])) + self.between(1, 9),
            22..=33 => self.between(10, 99).into(),
            _ => self.between(0, 9).into(),
        }
    }

    /// A literal that may be negative, with `minus` for its sign.
    pub fn integer(&mut self, minus: &str) -> String {
        let number = self.natural();
        format!("{}{number}", if number != IBig::ZERO && self.chance(25) { minus } else { "" })
    }

    /// A small literal to divide by, which is often negative since that shows how a quotient is rounded.
    pub fn divisor(&mut self, minus: &str) -> String {
        format!("{}{}", if self.chance(40) { minus } else { "" }, self.between(2, 7))
    }
}
