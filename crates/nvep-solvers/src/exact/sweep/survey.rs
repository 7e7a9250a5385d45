//! Builds the network in waves, each of all the sets of one size, from the largest down.
//!
//! A set is larger than its sides. So its window is complete when its wave comes, the sets of a wave
//! can be split at the same time, and their members can be forgotten afterwards.

use std::sync::{Mutex, PoisonError};

use super::harvest::{Harvest, Reaper};
use super::network::{Cut, Network, Node};
use super::packed;
use super::waves::{Shelf, Wave, Waves, shelf_of};
use crate::evaluator::{Spend, Stop};
use crate::exact::chunks::Chunks;
use crate::exact::crew::Crew;
use crate::exact::graph::Part;
use crate::exact::overtaking::Rankings;
use crate::exact::split::Splitter;
use crate::exact::starts::Starts;

#[derive(Debug)]
pub(in crate::exact) struct Survey<'a> {
    chunks: &'a Chunks<'a>,
    /// Until the end, its cuts name a set by its place in its wave.
    network: Network,
    /// For each cut, the sizes that say which waves those are.
    side_sizes: Vec<[u32; 2]>,
    /// By size, the id of the wave's first set.
    first_ids: Vec<u32>,
    waves: Waves,
    rankings: Rankings,
    splitters: Vec<Splitter>,
    /// In the last wave, as a forecast for the next.
    steps_a_set: usize,
}

impl<'a> Survey<'a> {
    /// For two jobs or more.
    pub(in crate::exact) fn new(chunks: &'a Chunks<'a>, crew: &Crew) -> Self {
        let (mut waves, rankings, size) = (
            Waves::new(crew.spaces(Shelf::default)),
            Rankings::default(),
            chunks.jobs.len() as u32,
        );
        let mut members = Vec::new();
        let (all, _) = Reaper { chunks, waves: &waves, rankings: &rankings }
            .look_up(&[(0, size)], &mut members);
        all.file(&members, Starts::at(0.0), &mut waves.shelves[shelf_of(size, crew.threads)]);
        Self {
            chunks,
            network: Network::default(),
            side_sizes: Vec::new(),
            first_ids: vec![0; size as usize + 1],
            waves,
            rankings,
            splitters: crew.spaces(Splitter::default),
            steps_a_set: 0,
        }
    }

    pub(in crate::exact) fn bytes(&self) -> usize {
        self.network.bytes()
            + size_of_val(&self.side_sizes[..])
            + self.waves.bytes()
            + self.rankings.bytes()
    }

    /// Does the next wave, if there is one, and returns the steps that it took.
    pub(in crate::exact) fn advance(
        &mut self,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<Option<usize>, Stop> {
        let Some((size, wave)) = self.waves.take_largest() else { return Ok(None) };
        self.first_ids[size as usize] = self.network.nodes.len() as u32;
        let harvests = self.split(size, &wave, crew, spend)?;
        let sides = self.file_sides(&harvests, crew, spend)?;
        self.extend_network(harvests, sides);
        let splitting: usize =
            self.splitters.iter_mut().map(|splitter| std::mem::take(&mut splitter.steps)).sum();
        let steps = splitting + 256 * wave.sets.len() + 8 * wave.members.len();
        self.steps_a_set = steps / wave.sets.len();
        Ok(Some(steps))
    }

    fn split(
        &mut self,
        size: u32,
        wave: &Wave,
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<Harvest>, Stop> {
        const STEPS_A_TURN: usize = 1 << 13;
        let steps = wave.sets.len() * self.steps_a_set;
        let turn_count = (steps / STEPS_A_TURN).clamp(1, 32 * crew.threads);
        let turns: Vec<_> = wave.sets.chunks(wave.sets.len().div_ceil(turn_count)).collect();
        let reaper = Reaper { chunks: self.chunks, waves: &self.waves, rankings: &self.rankings };
        crew.share(&turns, steps, &mut self.splitters, spend, |sets, splitter| {
            let (mut harvest, mut runs) = (Harvest::default(), Vec::new());
            for set in *sets {
                packed::unpack(&wave.members[set.members.clone()], &mut runs);
                reaper.split(set, &runs, size, splitter, &mut harvest);
            }
            harvest
        })
    }

    /// The sides that belong on each shelf, in the order of their cuts.
    fn file_sides(
        &mut self,
        harvests: &[Harvest],
        crew: &Crew,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<Vec<Part>>, Stop> {
        let steps = 128 * harvests.iter().map(|harvest| harvest.cuts.len()).sum::<usize>();
        let shelves: Vec<_> = self.waves.shelves.iter_mut().map(Mutex::new).enumerate().collect();
        crew.share(&shelves, steps, &mut crew.spaces(|| ()), spend, |(number, shelf), ()| {
            let (mut shelf, mut parts) =
                (shelf.lock().unwrap_or_else(PoisonError::into_inner), Vec::new());
            for harvest in harvests {
                for cut in &harvest.cuts {
                    let sides = cut.sides.iter().zip([cut.starts, cut.starts.delayed(cut.lead)]);
                    let own =
                        sides.filter(|(side, _)| shelf_of(side.size(), shelves.len()) == *number);
                    parts.extend(
                        own.map(|(side, starts)| side.file(&harvest.members, starts, &mut shelf)),
                    );
                }
            }
            parts
        })
    }

    fn extend_network(&mut self, harvests: Vec<Harvest>, sides: Vec<Vec<Part>>) {
        let mut taken = vec![0; sides.len()];
        let mut next_side = |size: u32| {
            let shelf = shelf_of(size, sides.len());
            taken[shelf] += 1;
            sides[shelf][taken[shelf] - 1]
        };
        for harvest in harvests {
            let offset = self.network.cuts.len() as u32;
            for (node, sorted) in harvest.nodes {
                self.rankings.note(self.chunks.jobs, node.pivot, sorted);
                self.network
                    .nodes
                    .push(Node { cuts: offset + node.cuts.start..offset + node.cuts.end, ..node });
            }
            for cut in harvest.cuts {
                let sizes = cut.sides.map(|side| side.size());
                self.network.cuts.push(Cut {
                    starts: cut.starts,
                    sides: sizes.map(&mut next_side),
                    lead: cut.lead,
                });
                self.side_sizes.push(sizes);
            }
        }
    }

    /// The network, once there are no more waves.
    pub(in crate::exact) fn finish(mut self) -> Network {
        let sides = self.network.cuts.iter_mut().flat_map(|cut| &mut cut.sides);
        for (side, &size) in sides.zip(self.side_sizes.as_flattened()) {
            if let Part::Set(place) = side {
                *place += self.first_ids[size as usize];
            }
        }
        self.network
    }
}
