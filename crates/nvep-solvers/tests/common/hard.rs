//! The families on which a proof is hard, for the tests and the benchmark.

use nvep_problem::{Family, Fleet, Random};

pub(crate) const HARD: [&str; 19] = [
    "power 1.05",
    "power 1.5",
    "concurrent 0",
    "a = b − 5",
    "concurrent 0.2",
    "lognormal 0.01",
    "a = 3.7·b",
    "a = 3.7·b in cents",
    "power 1.2, 2% noise",
    "30 types",
    "wide b, lognormal 0.01",
    "wide b, power 1.1",
    "wide b, power 1.01, 3 digits",
    "wide b, power 1.02, 1% noise",
    "6 decades, power 1.02",
    "12 decades, power 1.01",
    "three powers",
    "5 scaled types",
    "a = 612.3·(b − 0.02), rounded",
];

pub(crate) fn hard_fleet(name: &str, vehicles: usize, seed: u64) -> Fleet {
    let generated = [("power", "gamma"), ("concurrent", "noise"), ("lognormal", "sigma")];
    for (family, parameter) in generated {
        if let Some(value) = name.strip_prefix(family).and_then(|value| value.trim().parse().ok()) {
            return Family::named(family)
                .unwrap()
                .with(parameter, value)
                .unwrap()
                .generate(vehicles, seed)
                .unwrap();
        }
    }
    let random = &mut Random::new(seed);
    let noisy_power = |gamma, random: &mut Random| {
        let b = random.between(1.0, 100.0);
        (libm::pow(b, gamma) * (1.0 + 0.02 * random.normal()), b)
    };
    let types: Vec<_> = (0..30).map(|_| noisy_power(1.05, random)).collect();
    let five_lengths: Vec<_> = types[..5].iter().map(|&(_, b)| b).collect();
    let vehicle = |index| {
        let share = random.between(0.0, 1.0);
        let (b, wide) = (1.0 + 99.0 * share, libm::exp10(4.0 * share));
        match name {
            "a = b − 5" => (5.0 + 90.0 * share, 10.0 + 90.0 * share),
            "a = 3.7·b" => (3.7 * b, b),
            "a = 3.7·b in cents" => ((370.0 * b).round() / 100.0, b),
            "power 1.2, 2% noise" => noisy_power(1.2, random),
            "30 types" => types[random.below(30)],
            "wide b, lognormal 0.01" => (wide * libm::exp2(0.01 * random.normal()), wide),
            "wide b, power 1.1" => (libm::pow(wide, 1.1), wide),
            "wide b, power 1.01, 3 digits" => {
                (to_digits(3.7 * libm::pow(wide, 1.01), 3), to_digits(wide, 3))
            }
            "wide b, power 1.02, 1% noise" => {
                (libm::pow(wide, 1.02) * (1.0 + 0.01 * random.normal()), wide)
            }
            "6 decades, power 1.02" => (libm::exp10(6.0 * 1.02 * share), libm::exp10(6.0 * share)),
            "12 decades, power 1.01" => {
                (libm::exp10(12.0 * 1.01 * share), libm::exp10(12.0 * share))
            }
            "three powers" => {
                let (factor, gamma) = [(1.0, 1.01), (0.9, 1.05), (0.7, 1.12)][random.below(3)];
                (factor * libm::pow(b, gamma), b)
            }
            "5 scaled types" => {
                let (b, scale) = (five_lengths[random.below(5)], 0.95 + 0.1 * share);
                (to_digits(scale * 10.0 * libm::pow(b, 1.002), 4), to_digits(scale * b, 4))
            }
            "a = 612.3·(b − 0.02), rounded" => {
                let b = (400.0 + 5600.0 * share).round() / 100.0;
                ((612.3 * (b - 0.02)).round(), b)
            }
            "two curves over 6 decades" => {
                let b = libm::exp10(6.0 * share);
                (10.0 * libm::pow(b, [1.17, 1.3][random.below(2)]), b)
            }
            "3 huge vehicles" => {
                let n = vehicles as f64;
                let b = (1.0 + 8.0 * share) * if index < 3 { n } else { 1.0 };
                (b * (b + n) * (1.0 + 1e-3 * random.normal()), b)
            }
            _ => panic!("there is no family {name}"),
        }
    };
    Fleet::new((0..vehicles).map(vehicle)).unwrap()
}

/// A fleet of a random kind, on which the solver was not tuned: a mixture of up to four power laws
/// with a random spread of consumptions, noise and rounding.
pub(crate) fn random_hard_fleet(vehicles: usize, seed: u64) -> Fleet {
    let random = &mut Random::new(seed);
    let mut log_uniform =
        |min: f64, max: f64| libm::exp10(random.between(libm::log10(min), libm::log10(max)));
    let (decades, noise) = (log_uniform(0.3, 12.0), log_uniform(1e-5, 0.1));
    // Each law is a = factor·(b/centre)^gamma, so the laws cross near the centre of the range.
    let laws = [(); 4].map(|()| (log_uniform(0.9, 1.1), 1.0 + log_uniform(1e-3, 0.5)));
    let law_count = 1 + random.below(laws.len());
    let noise = [0.0, noise][random.below(2)];
    let digits = [3, 4, 6, 17][random.below(4)];
    let is_log_uniform = random.below(3) > 0;
    let (top, centre) = (libm::exp10(decades), libm::exp10(decades / 2.0));
    let vehicle = |_| {
        let b =
            if is_log_uniform { libm::pow(top, random.unit()) } else { random.between(1.0, top) };
        let (factor, gamma) = laws[random.below(law_count)];
        let a = factor * libm::pow(b / centre, gamma) * libm::exp(noise * random.normal());
        (to_digits(a, digits), to_digits(b, digits))
    };
    Fleet::new((0..vehicles).map(vehicle)).unwrap()
}

fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap()
}
