//! Fills new layers from the smallest sets up, on several threads. At each knot t,
//! U(t) is the maximum of the bounds of the edges that can be optimal at t.
//!
//! A knot's value depends only on the layers of smaller sets, never on the thread that computes it.

use super::edge_bounds::BatchBuffers;
use super::fill_order::{FillOrder, LayerId};
use super::graph::SetNode;
use super::layer::{BATCH, Layer};
use super::state::Sweep;
use crate::exact::threads::Workers;
use crate::run::evaluator::{Spend, Stop};

impl Sweep<'_> {
    pub(super) fn fill(
        &self,
        order: &FillOrder,
        workers: &Workers,
        spend: &mut Spend<'_>,
    ) -> Result<(), Stop> {
        let firsts = [0].into_iter().chain(order.task_ends.iter().copied());
        let tasks: Vec<_> =
            firsts.zip(&order.task_ends).map(|(first, &end)| &order.layers[first..end]).collect();
        let steps = 4 * order.knots + 128 * order.layers.len();
        let threads = if self.is_chain && 2 * order.parallel_knots < order.knots {
            1
        } else {
            workers.threads
        };
        workers.map(
            &tasks,
            steps,
            &mut workers.per_thread(BatchBuffers::new)[..threads],
            spend,
            |task, buffers| {
                for &LayerId { set, layer } in *task {
                    self.fill_layer(
                        &self.graph.nodes[set as usize],
                        &self.layer_stacks[set as usize].layers[layer as usize],
                        buffers,
                    );
                }
            },
        )?;
        Ok(())
    }

    fn fill_layer(&self, node: &SetNode, layer: &Layer, buffers: &mut BatchBuffers) {
        let mut values = vec![f64::NEG_INFINITY; layer.grid.knot_count()];
        let grid = layer.grid;
        let mut starts = std::mem::take(&mut buffers.starts);
        self.path.run(
            #[inline(always)]
            || {
                for (values, first) in values.chunks_mut(BATCH).zip((0..).step_by(BATCH)) {
                    let starts = &mut starts[..values.len()];
                    starts
                        .iter_mut()
                        .zip(first..)
                        .for_each(|(start, knot)| *start = grid.start(knot));
                    for edge in self.graph.edges_of(node) {
                        let allowed = edge.window.indices_in(starts);
                        if !allowed.is_empty() {
                            let bounds =
                                self.edge_bounds(node, edge, &starts[allowed.clone()], buffers);
                            values[allowed]
                                .iter_mut()
                                .zip(bounds)
                                .for_each(|(best, &bound)| *best = best.max(bound));
                        }
                    }
                    // The theorem allows an edge at every start. If rounding ever allowed none, this
                    // turns minus infinity into infinity, which is still a valid bound.
                    values.iter_mut().for_each(|value| *value = value.abs());
                }
            },
        );
        buffers.starts = starts;
        layer.fill(values);
    }
}
