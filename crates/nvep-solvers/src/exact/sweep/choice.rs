//! A good schedule, read off the bounds.

use super::network::Cut;
use super::state::Sweep;
use super::terms::Terms;
use crate::exact::graph::Part;
use crate::exact::starts::Starts;

impl Sweep<'_> {
    /// The schedule that takes the cut with the highest bound in each set.
    pub(in crate::exact) fn schedule(&self) -> Vec<u32> {
        let (mut schedule, terms) = (Vec::with_capacity(self.jobs.len()), &mut Terms::new());
        let mut pending = vec![(Part::Set(0), 0.0)];
        while let Some((part, start)) = pending.pop() {
            match part {
                Part::Empty => {}
                Part::Single(job) => schedule.push(job),
                Part::Set(set) => {
                    let (cut, pivot) =
                        (self.best_cut(set, start, terms), self.network.nodes[set as usize].pivot);
                    pending.extend([
                        (cut.sides[1], start + cut.lead),
                        (Part::Single(pivot), 0.0),
                        (cut.sides[0], start),
                    ]);
                }
            }
        }
        schedule
    }

    /// Cuts are compared on their chords over the set's own cell. At `start` itself, the cut that
    /// puts the pivot last would gain by its side's chord each time, and no job would ever go first.
    fn best_cut(&self, set: u32, start: f64, terms: &mut Terms) -> &Cut {
        let node = &self.network.nodes[set as usize];
        let cuts = self.network.cuts_of(node);
        let possible = || cuts.iter().filter(|cut| cut.starts.contains(start));
        let cell = possible()
            .fold(self.grids[set as usize].cell_around(start), |cell, cut| cell.within(cut.starts));
        let Starts { earliest, latest } = cell;
        // On a knot, the cell may end at once or reach on, depending on how threads shared the layer.
        let (latest, share) = if start > earliest {
            (latest, (start - earliest) / (latest - earliest))
        } else {
            (start, 0.0)
        };
        let valued = possible().map(|cut| {
            let ends = self.cut_bounds(node, cut, &[earliest, latest], terms);
            (ends[0] + share * (ends[1] - ends[0]), cut)
        });
        // The theorem leaves at least one cut at every start.
        valued.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(&cuts[0], |best| best.1)
    }
}
