//! The sets that have been met but not yet split, by size.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use crate::exact::chord::Shape;
use crate::exact::graph::widen;
use crate::exact::starts::Starts;

#[derive(Debug)]
pub(super) struct Waiting {
    /// Its place among the wave's `members`.
    pub(super) members: Range<usize>,
    pub(super) shape: Shape,
    pub(super) window: Starts,
}

/// All the sets of one size.
#[derive(Debug, Default)]
pub(super) struct Wave {
    pub(super) sets: Vec<Waiting>,
    /// Packed.
    pub(super) members: Vec<u8>,
    /// Places in `sets`, each with its hash. Equality is decided on the members, never on the hash.
    index: HashTable<(u32, u32)>,
}

impl Wave {
    fn bytes(&self) -> usize {
        2 * (size_of_val(&self.sets[..]) + size_of_val(&self.members[..]))
            + self.index.allocation_size()
    }
}

/// What finds a set's wave, and the set in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Key {
    pub(super) size: u32,
    hash: u32,
}

/// Some of the waves. One thread at a time adds to it.
#[derive(Debug, Default)]
pub(super) struct Shelf {
    by_size: HashMap<u32, Wave>,
    sizes: BinaryHeap<u32>,
    bytes: usize,
}

impl Shelf {
    /// The set's place in its wave, and its length.
    fn find(&self, key: Key, members: &[u8]) -> Option<(u32, f64)> {
        let wave = self.by_size.get(&key.size)?;
        let is_same = |&(place, hash): &(u32, u32)| {
            hash == key.hash && wave.members[wave.sets[place as usize].members.clone()] == *members
        };
        let &(place, _) = wave.index.find(widen(key.hash), is_same)?;
        Some((place, wave.sets[place as usize].shape.length))
    }

    /// The set's place in its wave, to which it is added, with no starts yet, if it is new.
    pub(super) fn admit(&mut self, key: Key, members: &[u8], shape: Shape) -> u32 {
        if let Some((place, _)) = self.find(key, members) {
            return place;
        }
        let wave = self.by_size.entry(key.size).or_insert_with(|| {
            self.sizes.push(key.size);
            Wave::default()
        });
        let (place, first, bytes) = (wave.sets.len() as u32, wave.members.len(), wave.bytes());
        wave.members.extend_from_slice(members);
        wave.sets.push(Waiting { members: first..wave.members.len(), shape, window: Starts::NONE });
        wave.index.insert_unique(widen(key.hash), (place, key.hash), |&(_, hash)| widen(hash));
        self.bytes += wave.bytes() - bytes;
        place
    }

    /// Takes note that a set can have these `starts`.
    pub(super) fn widen_window(&mut self, size: u32, place: u32, starts: Starts) {
        let set = &mut self.by_size.entry(size).or_default().sets[place as usize];
        set.window = set.window.join(starts);
    }
}

#[derive(Debug)]
pub(super) struct Waves {
    pub(super) shelves: Vec<Shelf>,
    hasher: DefaultHashBuilder,
}

/// Which of so many shelves has the sets of a size.
pub(super) fn shelf_of(size: u32, shelves: usize) -> usize {
    (size % shelves as u32) as usize
}

impl Waves {
    pub(super) fn new(shelves: Vec<Shelf>) -> Self {
        Self { shelves, hasher: DefaultHashBuilder::default() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.shelves.iter().map(|shelf| shelf.bytes).sum()
    }

    pub(super) fn key(&self, size: u32, members: &[u8]) -> Key {
        Key { size, hash: self.hasher.hash_one(members) as u32 }
    }

    /// The set's place in its wave, and its length.
    pub(super) fn find(&self, key: Key, members: &[u8]) -> Option<(u32, f64)> {
        self.shelves[shelf_of(key.size, self.shelves.len())].find(key, members)
    }

    /// The largest sets, with their size.
    pub(super) fn take_largest(&mut self) -> Option<(u32, Wave)> {
        let shelf = self.shelves.iter_mut().max_by_key(|shelf| shelf.sizes.peek().copied())?;
        shelf
            .by_size
            .remove_entry(&shelf.sizes.pop()?)
            .inspect(|(_, wave)| shelf.bytes -= wave.bytes())
    }
}
