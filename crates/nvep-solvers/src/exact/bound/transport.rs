//! The dual prices of a dense transportation problem, by successive shortest paths.

use crate::evaluator::{Spend, Stop};

/// Prices for the sinks when `supplies` go to sinks of these `capacities` for the greatest gain.
/// `gains` has a row for each supply. No price is negative.
pub(super) fn prices(
    supplies: &[f64],
    capacities: &[f64],
    gains: &[f64],
    spend: &mut Spend<'_>,
) -> Result<Vec<f64>, Stop> {
    let sinks = capacities.len();
    let mut market = Market {
        gains,
        prices: vec![0.0; sinks],
        room: capacities.to_vec(),
        flows: vec![Vec::new(); sinks],
    };
    for (source, &supply) in supplies.iter().enumerate() {
        let mut left = supply;
        // Rounding can leave crumbs that never run out, so the number of paths is capped.
        for _ in 0..8 * sinks {
            let Some((end, arrivals)) = market.cheapest_path(source, spend)? else { break };
            left -= market.ship(left, end, &arrivals);
            if left <= supply * 1e-9 {
                break;
            }
        }
    }
    Ok(market.prices)
}

struct Market<'a> {
    gains: &'a [f64],
    prices: Vec<f64>,
    room: Vec<f64>,
    /// For each sink, the sources that use it and how much.
    flows: Vec<Vec<(usize, f64)>>,
}

/// How a path reaches a sink: `source` moves there, from the sink and flow entry `leaves` if any.
#[derive(Clone, Copy)]
struct Arrival {
    loss: f64,
    source: usize,
    leaves: Option<(usize, usize)>,
    settled: bool,
}

impl Market<'_> {
    fn gains_of(&self, source: usize) -> &[f64] {
        &self.gains[source * self.prices.len()..][..self.prices.len()]
    }

    /// Dijkstra's search for a sink with room. Raises the prices so that the path loses nothing.
    fn cheapest_path(
        &mut self,
        source: usize,
        spend: &mut Spend<'_>,
    ) -> Result<Option<(usize, Vec<Arrival>)>, Stop> {
        let direct = self.gains_of(source).iter().zip(&self.prices);
        let mut arrivals: Vec<Arrival> = direct
            .map(|(gain, price)| Arrival {
                loss: price - gain,
                source,
                leaves: None,
                settled: false,
            })
            .collect();
        loop {
            let open = arrivals.iter().enumerate().filter(|(_, arrival)| !arrival.settled);
            let Some((sink, &Arrival { loss, .. })) =
                open.min_by(|a, b| a.1.loss.total_cmp(&b.1.loss))
            else {
                return Ok(None);
            };
            if self.room[sink] > 0.0 {
                for (price, arrival) in
                    self.prices.iter_mut().zip(&arrivals).filter(|(_, arrival)| arrival.settled)
                {
                    *price += (loss - arrival.loss).max(0.0);
                }
                return Ok(Some((sink, arrivals)));
            }
            arrivals[sink].settled = true;
            for (entry, &(source, _)) in self.flows[sink].iter().enumerate() {
                let gains = self.gains_of(source);
                let base = loss + (gains[sink] - self.prices[sink]);
                for ((arrival, gain), price) in arrivals.iter_mut().zip(gains).zip(&self.prices) {
                    let loss = base + (price - gain);
                    if loss < arrival.loss && !arrival.settled {
                        *arrival =
                            Arrival { loss, source, leaves: Some((sink, entry)), settled: false };
                    }
                }
            }
            spend((1 + self.flows[sink].len()) * arrivals.len())?;
        }
    }

    /// Sends as much of `most` along the path to `end` as fits, and returns that amount.
    fn ship(&mut self, most: f64, end: usize, arrivals: &[Arrival]) -> f64 {
        let path = || {
            std::iter::successors(Some(end), |&sink| arrivals[sink].leaves.map(|(from, _)| from))
        };
        let leaving = || path().filter_map(|sink| arrivals[sink].leaves);
        let amount = leaving()
            .map(|(sink, entry)| self.flows[sink][entry].1)
            .fold(most.min(self.room[end]), f64::min);
        self.room[end] -= amount;
        for (sink, entry) in leaving() {
            self.flows[sink][entry].1 -= amount;
        }
        for sink in path() {
            let (flows, source) = (&mut self.flows[sink], arrivals[sink].source);
            match flows.iter_mut().find(|flow| flow.0 == source) {
                Some(flow) => flow.1 += amount,
                None => flows.push((source, amount)),
            }
            flows.retain(|flow| flow.1 > 0.0);
        }
        amount
    }
}
