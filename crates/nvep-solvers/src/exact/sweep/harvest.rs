//! What one thread finds out about some sets of a wave: their cuts, and the sides of those.

use std::ops::Range;

use super::network::Node;
use super::packed;
use super::waves::{Key, Shelf, Waiting, Waves};
use crate::exact::chord::Shape;
use crate::exact::chunks::{self, Chunks, Runs};
use crate::exact::graph::Part;
use crate::exact::overtaking::Rankings;
use crate::exact::split::{Splitter, choose_pivot};
use crate::exact::starts::Starts;

pub(super) enum Side {
    Small(Part),
    /// It was met in an earlier wave.
    Known {
        size: u32,
        place: u32,
    },
    /// Its members are among those of the [`Harvest`].
    New {
        key: Key,
        members: Range<usize>,
        shape: Shape,
    },
}

impl Side {
    /// Zero unless it is a set of its own.
    pub(super) fn size(&self) -> u32 {
        match *self {
            Self::Small(_) => 0,
            Self::Known { size, .. } | Self::New { key: Key { size, .. }, .. } => size,
        }
    }

    /// Takes note on its `shelf` that it can have these `starts`. A set's number is its place in its wave.
    pub(super) fn file(&self, members: &[u8], starts: Starts, shelf: &mut Shelf) -> Part {
        let place = match *self {
            Self::Small(part) => return part,
            Self::Known { place, .. } => place,
            Self::New { key, members: ref own, shape } => {
                shelf.admit(key, &members[own.clone()], shape)
            }
        };
        shelf.widen_window(self.size(), place, starts);
        Part::Set(place)
    }
}

pub(super) struct FoundCut {
    pub(super) starts: Starts,
    pub(super) lead: f64,
    pub(super) sides: [Side; 2],
}

#[derive(Default)]
pub(super) struct Harvest {
    /// Each with how many jobs it sorted. Its cuts are among those here.
    pub(super) nodes: Vec<(Node, usize)>,
    pub(super) cuts: Vec<FoundCut>,
    pub(super) members: Vec<u8>,
}

/// What all threads read while a wave is split.
pub(super) struct Reaper<'a> {
    pub(super) chunks: &'a Chunks<'a>,
    pub(super) waves: &'a Waves,
    pub(super) rankings: &'a Rankings,
}

impl Reaper<'_> {
    pub(super) fn split(
        &self,
        set: &Waiting,
        runs: &Runs,
        size: u32,
        splitter: &mut Splitter,
        harvest: &mut Harvest,
    ) {
        let (chunks, first_cut) = (self.chunks, harvest.cuts.len() as u32);
        let Waiting { shape, window, .. } = *set;
        let pivot = choose_pivot(chunks, runs, size as usize);
        let ranking = self.rankings.get(pivot, size);
        let sorted = splitter.find_divisions(chunks, runs, pivot, ranking, window);
        for place in 0..splitter.divisions.len() {
            let division = splitter.divisions[place];
            splitter.divide(chunks, runs, pivot, ranking, division.threshold);
            let [(before, length), (after, _)] = [&splitter.before, &splitter.after]
                .map(|runs| self.look_up(runs, &mut harvest.members));
            let (starts, lead) =
                (division.starts.within(window), length + chunks.jobs[pivot as usize].length);
            harvest.cuts.push(FoundCut { starts, lead, sides: [before, after] });
        }
        let cuts = first_cut..harvest.cuts.len() as u32;
        harvest.nodes.push((Node { window, shape, pivot, cuts }, sorted));
    }

    /// A side with its length. If it is new, its members are added to `kept`.
    pub(super) fn look_up(&self, runs: &Runs, kept: &mut Vec<u8>) -> (Side, f64) {
        let first = kept.len();
        match *runs {
            [] => return (Side::Small(Part::Empty), 0.0),
            [(job, end)] if end == job + 1 => {
                return (Side::Small(Part::Single(job)), self.chunks.jobs[job as usize].length);
            }
            _ => packed::pack(runs, kept),
        }
        let key = self.waves.key(chunks::size(runs), &kept[first..]);
        if let Some((place, length)) = self.waves.find(key, &kept[first..]) {
            kept.truncate(first);
            return (Side::Known { size: key.size, place }, length);
        }
        let shape = self.chunks.shape(runs);
        (Side::New { key, members: first..kept.len(), shape }, shape.length)
    }
}
