//! Fills new layers from the smallest sets up, on several threads.
//!
//! A knot's value depends only on the layers of smaller sets, never on who computes it or when.

use super::layer::{BATCH, Layer};
use super::network::Node;
use super::plan::Plan;
use super::state::Sweep;
use super::terms::Terms;
use crate::evaluator::{Spend, Stop};
use crate::exact::crew::Crew;

impl Sweep<'_> {
    pub(super) fn fill(&self, plan: &Plan, crew: &Crew, spend: &mut Spend<'_>) -> Result<(), Stop> {
        let firsts = [0].into_iter().chain(plan.ends.iter().copied());
        let turns: Vec<_> =
            firsts.zip(&plan.ends).map(|(first, &end)| &plan.tasks[first..end]).collect();
        let steps = 4 * plan.knots + 128 * plan.tasks.len();
        let threads =
            if self.is_chain && 2 * plan.banded_knots < plan.knots { 1 } else { crew.threads };
        crew.share(
            &turns,
            steps,
            &mut crew.spaces(Terms::new)[..threads],
            spend,
            |tasks, terms| {
                for &(set, layer) in *tasks {
                    self.fill_layer(
                        &self.network.nodes[set as usize],
                        &self.grids[set as usize].layers[layer as usize],
                        terms,
                    );
                }
            },
        )?;
        Ok(())
    }

    fn fill_layer(&self, node: &Node, layer: &Layer, terms: &mut Terms) {
        let mut values = vec![f64::NEG_INFINITY; layer.lattice.knots()];
        let lattice = layer.lattice;
        let mut starts = std::mem::take(&mut terms.starts);
        self.path.run(
            #[inline(always)]
            || {
                for (values, first) in values.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
                    let starts = &mut starts[..values.len()];
                    starts
                        .iter_mut()
                        .zip(first..)
                        .for_each(|(start, knot)| *start = lattice.start(knot));
                    for cut in self.network.cuts_of(node) {
                        let own = cut.starts.places_in(starts);
                        if !own.is_empty() {
                            let bounds = self.cut_bounds(node, cut, &starts[own.clone()], terms);
                            values[own]
                                .iter_mut()
                                .zip(bounds)
                                .for_each(|(best, &bound)| *best = best.max(bound));
                        }
                    }
                    // The theorem leaves a cut at every start. Should rounding ever leave none,
                    // the value becomes infinite, and so claims nothing.
                    values.iter_mut().for_each(|value| *value = value.abs());
                }
            },
        );
        terms.starts = starts;
        layer.fill(values);
    }
}
