//! Tells summaries, such as totals and means, from vehicles.
//!
//! A label such as `Max` only makes an entry a *candidate*. Its numbers decide: they are compared with
//! that statistic of the whole fleet, of the group of vehicles above, and of the group below.
//!
//! A number *matches* if it equals one of these, rounded to the digits that the file shows.
//!
//! | label | numbers | result |
//! | --- | --- | --- |
//! | only a word for a total or a mean: `Total`, `Mean`, `合计` | at least one matches or is missing, or a total is larger than every vehicle | skipped |
//! | could also be a vehicle's name: `Max`, `Light total` | both match | skipped |
//! | could also be a vehicle's name | only one matches | a vehicle, with a warning |
//! | `Mean`, or a label with a word for a total | neither matches | a vehicle, with a warning |
//! | `Max`, `Median` or similar | neither matches | a vehicle |
//! | any other label | they equal the sum of the rows above, or the row is the last and equals their mean | a vehicle, with a warning |
//!
//! A row named `Min` or `Max` between other vehicles may equal another vehicle, so it is a vehicle,
//! with a warning. A last row that equals the sum of the others, and is the only row without a
//! name, is refused.

use crate::fleet_file::vocabulary::{Statistic, SummaryLabel};

/// A number, and how far it may be from the value that was rounded to it.
#[derive(Clone, Copy)]
pub(super) struct Rounded {
    pub(super) value: f64,
    pub(super) error: f64,
}

pub(super) struct Candidate<'a> {
    pub(super) entry: usize,
    pub(super) label: &'a SummaryLabel,
    /// Fuel and consumption, where they are numbers.
    pub(super) values: [Option<Rounded>; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntryKind {
    Summary,
    /// An explicit total that exceeds every vehicle, but is not their sum.
    StaleTotal,
    /// The entry is read as a vehicle, with a warning.
    Ambiguous,
    Vehicle,
}

/// `plain` holds the values of all the entries that are not candidates, in order.
pub(super) fn classify(candidates: &[Candidate<'_>], plain: &[[f64; 2]]) -> Vec<EntryKind> {
    let first = classify_assuming(candidates, plain, &vec![false; candidates.len()]);
    // A vehicle named `Max` is part of the true summaries, so the candidates get a second chance.
    let is_vehicle = Vec::from_iter(first.iter().map(|&kind| kind == EntryKind::Vehicle));
    let second = classify_assuming(candidates, plain, &is_vehicle);
    let choose = |(first, second)| if first == EntryKind::Summary { first } else { second };
    first.into_iter().zip(second).map(choose).collect()
}

/// Classifies each candidate, assuming that `is_vehicle` is right about the others.
fn classify_assuming(
    candidates: &[Candidate<'_>],
    plain: &[[f64; 2]],
    is_vehicle: &[bool],
) -> Vec<EntryKind> {
    // `positions` has each candidate's place among the vehicles. A summary's place ends a group.
    let (mut vehicles, mut positions, mut borders, mut copied) = (vec![], vec![], vec![], 0);
    for (index, candidate) in candidates.iter().enumerate() {
        vehicles.extend(&plain[copied..candidate.entry - index]);
        copied = candidate.entry - index;
        let start = vehicles.len();
        match candidate.values {
            _ if !is_vehicle[index] => borders.push(start),
            [Some(fuel), Some(consumption)] => vehicles.push([fuel.value, consumption.value]),
            _ => {}
        }
        positions.push(start..vehicles.len());
    }
    vehicles.extend(&plain[copied..]);
    let classify = |(index, candidate): (usize, &Candidate<'_>)| {
        let (before, after) =
            (&vehicles[..positions[index].start], &vehicles[positions[index].end..]);
        // A comparison with the whole fleet takes linear time, so only the last candidates get one.
        const MAX_STEPS: usize = 50_000_000;
        let is_affordable = candidates.len() - index <= (MAX_STEPS / vehicles.len().max(1)).max(16);
        if !is_affordable && is_vehicle[index] {
            return EntryKind::Vehicle;
        }
        let all = if is_affordable { [before, after].concat() } else { Vec::new() };
        let (start, end) = (before.len(), positions[index].end);
        let group_start = borders[..borders.partition_point(|&border| border < start)].last();
        let group_end = borders.get(borders.partition_point(|&border| border <= end));
        let above = &before[*group_start.unwrap_or(&0)..];
        let below = &vehicles[end..*group_end.unwrap_or(&vehicles.len())];
        candidate.classify([&all, above, below], !before.is_empty() && !after.is_empty())
    };
    candidates.iter().enumerate().map(classify).collect()
}

impl Candidate<'_> {
    /// `scopes` are all the other vehicles, the group above and the group below.
    fn classify(&self, scopes: [&[[f64; 2]]; 3], is_between_vehicles: bool) -> EntryKind {
        let SummaryLabel { statistic, is_explicit, .. } = *self.label;
        let (is_sum, numbers) = (statistic == Statistic::Sum, self.values.iter().flatten().count());
        let min_size = if is_explicit || is_sum { 1 } else { 2 };
        let large_scopes = scopes.iter().filter(|scope| scope.len() >= min_size);
        let agreeing = large_scopes.map(|scope| self.agreements(scope)).max().unwrap_or(0);
        let exceeds = |vehicle: &[f64; 2]| {
            (0..2).all(|at| self.values[at].is_some_and(|total| vehicle[at] < total.value))
        };
        let exceeds_all = || !scopes[0].is_empty() && scopes[0].iter().all(exceeds);
        let is_extreme = matches!(statistic, Statistic::Minimum | Statistic::Maximum);
        match agreeing {
            _ if is_explicit && (numbers < 2 || agreeing > 0) => EntryKind::Summary,
            _ if is_explicit && is_sum && exceeds_all() => EntryKind::StaleTotal,
            // A vehicle named `Max` may equal the largest one, but a summary comes at an end.
            2 if is_extreme && is_between_vehicles => EntryKind::Ambiguous,
            1.. if agreeing == numbers => EntryKind::Summary,
            0 if !is_explicit && !is_sum => EntryKind::Vehicle,
            _ => EntryKind::Ambiguous,
        }
    }

    /// How many of the two values equal the label's statistic of the vehicles in `scope`.
    fn agreements(&self, scope: &[[f64; 2]]) -> usize {
        let statistic = self.label.statistic;
        let is_exact =
            matches!(statistic, Statistic::Minimum | Statistic::Maximum | Statistic::Count);
        let agrees = |quantity: &usize| {
            let Some(Rounded { value, error }) = self.values[*quantity] else { return false };
            let tolerance = if is_exact { 0.0 } else { error.min(0.2 * value) } + 1e-9 * value;
            let results =
                evaluate(statistic, scope.iter().map(|vehicle| vehicle[*quantity]).collect());
            results.iter().any(|result| (result - value).abs() <= tolerance)
        };
        (0..2).filter(agrees).count()
    }
}

/// The statistic of one or more values. Variance and deviation have a population and a sample form.
fn evaluate(statistic: Statistic, mut values: Vec<f64>) -> Vec<f64> {
    let (count, sum) = (values.len() as f64, values.iter().sum::<f64>());
    let squares: f64 =
        values.iter().map(|value| (value - sum / count) * (value - sum / count)).sum();
    let variances = [squares / count, squares / (count - 1.0)];
    match statistic {
        Statistic::Sum => vec![sum],
        Statistic::Mean => vec![sum / count],
        Statistic::Count => vec![count],
        Statistic::Minimum => vec![values.into_iter().fold(f64::INFINITY, f64::min)],
        Statistic::Maximum => vec![values.into_iter().fold(0.0, f64::max)],
        Statistic::Variance => variances.to_vec(),
        Statistic::Deviation => variances.map(f64::sqrt).to_vec(),
        Statistic::Percentile(percent) => {
            values.sort_unstable_by(f64::total_cmp);
            let rank = (count - 1.0) * f64::from(percent) / 100.0;
            let (below, above) = (values[rank as usize], values[rank.ceil() as usize]);
            vec![below + (above - below) * rank.fract()]
        }
    }
}

/// Finds the vehicles that equal the sum of two or more before them, or are last and equal the mean.
pub(super) fn find_unlabelled(vehicles: &[[f64; 2]]) -> Vec<(usize, Statistic)> {
    let add =
        |sum: &mut [f64; 2], vehicle: [f64; 2]| *sum = [sum[0] + vehicle[0], sum[1] + vehicle[1]];
    // The sums of all rows so far, of those that are not subtotals, and of those since a subtotal.
    let [mut all, mut plain, mut group] = [[0.0; 2]; 3];
    let (mut found, mut group_start) = (Vec::new(), 0);
    for (index, &vehicle) in vehicles.iter().enumerate() {
        let equals =
            |sum: [f64; 2]| (0..2).all(|at| (sum[at] - vehicle[at]).abs() <= 1e-9 * vehicle[at]);
        let is_last = index >= 2 && index + 1 == vehicles.len();
        if (index >= group_start + 2 && equals(group))
            || (is_last && (equals(all) || equals(plain)))
        {
            found.push((index, Statistic::Sum));
            (group, group_start) = ([0.0; 2], index + 1);
        } else {
            let is_mean = is_last && index >= 3 && equals(all.map(|sum| sum / index as f64));
            if is_mean && !vehicles[..index].contains(&vehicle) {
                found.push((index, Statistic::Mean));
            }
            add(&mut plain, vehicle);
            add(&mut group, vehicle);
        }
        add(&mut all, vehicle);
    }
    found
}
