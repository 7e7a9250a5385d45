//! What a seed gives never changes.

use nvep_problem::Family;
use nvep_solvers::{Options, Registry};

/// The hash of each solver's results, as the release that added the solver gave them.
const RELEASED: &[(&str, u64)] = &[
    ("exact", 0x610e976d3f4a2f0f),
    ("subset", 0x610e976d3f4a2f0f),
    ("fwa", 0x037dc4834f392071),
    ("dynfwa", 0x782c5d3d050d1db6),
    ("edfwa", 0x22a9cda22ae2cefa),
    ("mfwa", 0xe598a760caffce4e),
    ("h1", 0x45980508c093df7c),
    ("h2", 0x45980508c093df7c),
    ("h3", 0xac313abfb640aa56),
    ("h4", 0xac313abfb640aa56),
    ("pso", 0x71c1fae8c8994188),
    ("wwo", 0x53987f6f427e5b93),
    ("tbvls", 0xe2cc6893d0f3810b),
    ("random", 0x743b5d9a3366575c),
    ("hill", 0xe6beb0da65d76d9a),
    ("priority", 0x96782b061594b9a1),
    ("ils", 0x021927995290a239),
    ("sa", 0xb80ad97ccabf1a94),
    ("ga", 0xaccb65185db5c0d4),
];

#[test]
fn every_solver_gives_its_released_results() {
    let fleet = Family::named("power").unwrap().generate(20, 5).unwrap();
    let registry = Registry::default();
    let hashes = registry.iter().map(|spec| {
        let numbers = (1..=3).flat_map(|seed| {
            // The budget is small, so that different searches end at different orders.
            let options = Options::default().seed(seed).evaluations(400);
            let outcome = spec.configure([]).unwrap().run(&fleet, &options).unwrap();
            let order = outcome.order.into_iter().map(|vehicle| vehicle as u64);
            order.chain([outcome.distance.to_bits()])
        });
        let fnv = |hash: u64, number: u64| (hash ^ number).wrapping_mul(0x100_0000_01b3);
        (spec.name(), numbers.fold(0, fnv))
    });
    assert_eq!(Vec::from_iter(hashes), RELEASED);
}
