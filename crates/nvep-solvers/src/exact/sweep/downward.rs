//! Finds the starts that are worth a finer layer, from the largest set down.
//!
//! A cut's regret is how far its bound is below the best of its set. A schedule whose regrets add up
//! to more than the gap cannot beat the best one. Regrets are only sampled here, which is safe: any
//! layers give valid bounds, so nothing but speed depends on this choice.

use super::lattice::cell_span;
use super::layer::BATCH;
use super::network::{Cut, Node};
use super::regret::{self, Visit};
use super::state::{Interest, Round, Sweep};
use super::terms::Terms;
use crate::evaluator::{Spend, Stop};
use crate::exact::graph::Part;
use crate::exact::starts::Starts;

struct Descent<'a> {
    sweep: &'a Sweep<'a>,
    budget: f64,
    /// What each set has been handed so far.
    visits: Vec<Vec<Visit>>,
    /// Of the window in hand.
    samples: Vec<Visit>,
    starts: Vec<f64>,
    /// Neighbouring samples at which the cut in hand is within the budget.
    stretch: Vec<Visit>,
    /// For each cut in turn, its bounds at the samples that it allows.
    values: Vec<f64>,
    best: Vec<f64>,
    terms: Terms,
}

impl Sweep<'_> {
    /// The sets and starts that can be reached within a `budget` of regret, largest set first.
    /// Each window has about `samples`, but none closer than the cells of `level`.
    pub(super) fn interests(
        &self,
        round: Round,
        spend: &mut Spend<'_>,
    ) -> Result<Vec<Interest>, Stop> {
        let Round { level, budget, samples } = round;
        let mut descent = Descent {
            sweep: self,
            budget,
            visits: vec![Vec::new(); self.grids.len()],
            samples: Vec::new(),
            starts: Vec::new(),
            stretch: Vec::new(),
            values: Vec::new(),
            best: Vec::new(),
            terms: Terms::new(),
        };
        descent.visits[0].push(Visit::new(0.0, 0.0));
        let (mut interests, mut borders) = (Vec::new(), Vec::new());
        for (node, set) in self.network.nodes.iter().zip(0..) {
            let mut visits = std::mem::take(&mut descent.visits[set as usize]);
            let gap = regret::sort(&mut visits) / (2 * samples);
            let mut rest = &mut visits[..];
            while let Some(own) = regret::take_cluster(&mut rest, gap.max(4 * cell_span(level))) {
                let (first, last) = (own[0], own[own.len() - 1]);
                let window = Starts { earliest: first.start, latest: last.start };
                let spacing = (regret::span(&first, &last) / samples).max(cell_span(level));
                let ends = self
                    .network
                    .cuts_of(node)
                    .iter()
                    .flat_map(|cut| [cut.starts.earliest, cut.starts.latest]);
                borders.clear();
                borders.extend(ends.filter(|&end| window.contains(end)));
                borders.sort_unstable_by(f64::total_cmp);
                regret::sample(
                    regret::outline(own, spacing),
                    &borders,
                    spacing,
                    &mut descent.samples,
                );
                spend(descent.pass_on(node))?;
                interests.push((set, window));
            }
        }
        Ok(interests)
    }
}

impl Descent<'_> {
    /// Hands the samples of a set on to the sides of its cuts. Returns the steps that it took.
    fn pass_on(&mut self, node: &Node) -> usize {
        self.weigh_cuts(node);
        let cuts = self.sweep.network.cuts_of(node);
        let mut values = self.values.iter();
        for cut in cuts {
            let mut previous: Option<Visit> = None;
            for (place, value) in cut.starts.places_in(&self.starts).zip(&mut values) {
                // A bound that overflowed says nothing about regret.
                let regret = self.samples[place].regret + (self.best[place] - value).max(0.0);
                let visit = Visit::new(self.starts[place], regret);
                match (previous.replace(visit), visit.regret < self.budget) {
                    (Some(before), true) if before.regret >= self.budget => {
                        self.stretch.extend([visit.until(before, self.budget), visit])
                    }
                    (_, true) => self.stretch.push(visit),
                    (Some(before), false) if before.regret < self.budget => {
                        self.stretch.push(before.until(visit, self.budget));
                        hand_over(&mut self.stretch, cut, &mut self.visits);
                    }
                    _ => {}
                }
            }
            hand_over(&mut self.stretch, cut, &mut self.visits);
        }
        16 * self.values.len() + 8 * cuts.len()
    }

    /// Finds the bounds of all cuts at the samples, and the best at each.
    fn weigh_cuts(&mut self, node: &Node) {
        self.starts.clear();
        self.starts.extend(self.samples.iter().map(|visit| visit.start));
        self.best.clear();
        self.best.resize(self.starts.len(), 0.0);
        self.values.clear();
        for cut in self.sweep.network.cuts_of(node) {
            let (places, first) = (cut.starts.places_in(&self.starts), self.values.len());
            for starts in self.starts[places.clone()].chunks(BATCH) {
                self.values.extend_from_slice(self.sweep.cut_bounds(
                    node,
                    cut,
                    starts,
                    &mut self.terms,
                ));
            }
            self.best[places]
                .iter_mut()
                .zip(&self.values[first..])
                .for_each(|(best, &value)| *best = best.max(value));
        }
    }
}

/// Moves an unbroken `stretch` of visits to the sides of a cut.
fn hand_over(stretch: &mut Vec<Visit>, cut: &Cut, visits: &mut [Vec<Visit>]) {
    let Some(last) = stretch.last() else { return };
    for (side, delay) in cut.delays() {
        if let Part::Set(side) = side {
            let delayed = |visit: &Visit| Visit {
                start: visit.start + delay,
                reach: last.start + delay,
                ..*visit
            };
            visits[side as usize].extend(stretch.iter().map(delayed));
        }
    }
    stretch.clear();
}
