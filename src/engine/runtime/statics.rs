//! The constants and layouts of a program, which stay where they are for as long as its values live.

use dashu_int::{IBig, Sign};

use super::word::{BIG, Layout, Word};

#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
struct Chunk([Word; 2]);

/// Objects outside the heap. They point only to each other, so the collector never looks at them.
#[derive(Debug, Default)]
pub struct Statics {
    /// A block never grows past its first capacity, so its objects never move.
    blocks: Vec<Vec<Chunk>>,
    #[expect(clippy::vec_box, reason = "objects hold the addresses of layouts")]
    layouts: Vec<Box<Layout>>,
    /// The names of record fields, by number.
    pub fields: Vec<Box<str>>,
}

impl Statics {
    /// An object with this tag and these words.
    pub fn object(&mut self, tag: u64, words: &[Word]) -> Word {
        let chunks = words.len().div_ceil(2);
        if self.blocks.last().is_none_or(|block| block.capacity() - block.len() < chunks) {
            self.blocks.push(Vec::with_capacity(chunks.max(256)));
        }
        let last = self.blocks.len() - 1;
        let block = &mut self.blocks[last];
        let start = block.len();
        block.extend(
            words.chunks(2).map(|two| Chunk([two[0], two.get(1).copied().unwrap_or(Word::ZERO)])),
        );
        Word(block.as_ptr().wrapping_add(start) as u64 | tag)
    }

    pub fn int(&mut self, value: &IBig) -> Word {
        i64::try_from(value).ok().and_then(Word::small).unwrap_or_else(|| {
            let (sign, limbs) = value.as_sign_words();
            let header = Word::big_header(sign == Sign::Negative, limbs.len());
            let words: Vec<Word> =
                [header].into_iter().chain(limbs.iter().map(|&limb| Word(limb))).collect();
            self.object(BIG, &words)
        })
    }

    /// Keeps a layout and gives its number.
    pub fn add_layout(&mut self, layout: Layout) -> u32 {
        self.layouts.push(Box::new(layout));
        self.layouts.len() as u32 - 1
    }

    pub fn layout(&self, number: u32) -> &Layout {
        &self.layouts[number as usize]
    }

    pub fn layout_mut(&mut self, number: u32) -> &mut Layout {
        &mut self.layouts[number as usize]
    }

    pub fn layouts(&self) -> impl Iterator<Item = &Layout> {
        self.layouts.iter().map(|layout| &**layout)
    }
}
