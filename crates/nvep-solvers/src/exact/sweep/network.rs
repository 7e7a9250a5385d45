//! Every set that the theorem allows, with all the starts that it can have.

use std::ops::Range;

use crate::exact::chord::Shape;
use crate::exact::graph::Part;
use crate::exact::starts::Starts;

#[derive(Clone, Copy, Debug)]
pub(super) struct Cut {
    /// The starts of its set at which it can be optimal.
    pub(super) starts: Starts,
    pub(super) sides: [Part; 2],
    /// How long after its set's start the pivot completes.
    pub(super) lead: f64,
}

impl Cut {
    /// Each side, with how long after the set it starts.
    pub(super) fn delays(&self) -> [(Part, f64); 2] {
        [(self.sides[0], 0.0), (self.sides[1], self.lead)]
    }
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) window: Starts,
    pub(super) shape: Shape,
    pub(super) pivot: u32,
    pub(super) cuts: Range<u32>,
}

#[derive(Debug, Default)]
pub(in crate::exact) struct Network {
    /// By the set's id. The first is the set of all jobs, and each comes before its sides.
    pub(super) nodes: Vec<Node>,
    pub(super) cuts: Vec<Cut>,
}

impl Network {
    pub(super) fn cuts_of(&self, node: &Node) -> &[Cut] {
        &self.cuts[node.cuts.start as usize..node.cuts.end as usize]
    }

    /// The most sets on any way down from the first.
    pub(super) fn depth(&self) -> u32 {
        let mut depths = vec![1; self.nodes.len()];
        for (set, node) in self.nodes.iter().enumerate() {
            for side in self.cuts_of(node).iter().flat_map(|cut| cut.sides) {
                if let Part::Set(side) = side {
                    depths[side as usize] = depths[side as usize].max(depths[set] + 1);
                }
            }
        }
        depths.into_iter().max().unwrap_or(0)
    }

    /// With what a sweep needs for each set, apart from its layers.
    pub(super) fn bytes(&self) -> usize {
        const BYTES_A_SET: usize = size_of::<Node>() + 4 * size_of::<Vec<u8>>();
        BYTES_A_SET * self.nodes.len() + size_of_val(&self.cuts[..])
    }
}
