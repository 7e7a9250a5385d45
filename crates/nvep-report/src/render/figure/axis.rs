//! An axis: its scale, ticks and title.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};

use super::shorten;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) title: String,
    pub(super) range: Range<f64>,
    scale: fn(f64) -> f64,
    ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Linear, with round ticks.
    pub(crate) fn linear(title: &str, low: f64, high: f64) -> Self {
        let is_flat = high - low <= 1e-9 * high.abs();
        let (low, high) = if is_flat {
            (low, low + if low == 0.0 { 1.0 } else { 0.01 * low.abs() })
        } else {
            (low, high)
        };
        let power = ((high - low) / 7.0).log10().floor();
        let steps = [1.0, 2.0, 5.0, 10.0].map(|factor| factor * 10f64.powf(power));
        let step = steps.into_iter().find(|step| (high - low) / step <= 7.0).unwrap_or(steps[3]);
        let last_digit = (step.log10() + 1e-9).floor();
        let label = |tick: f64| match last_digit {
            -6.0..=6.0 => format!("{tick:.*}", (-last_digit).max(0.0) as usize),
            _ => format!("{tick:.*e}", (high.abs().log10().floor() - last_digit).max(0.0) as usize),
        };
        let ticks = ((low / step).ceil() as i64..=(high / step + 1e-9).floor() as i64)
            .map(|index| index as f64 * step);
        Self {
            title: title.to_owned(),
            range: low..high,
            scale: |value| value,
            ticks: ticks.map(|tick| (tick, label(tick))).collect(),
        }
    }

    /// Linear, with a little room beyond the least and the greatest of `values`.
    pub(crate) fn around(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = values
            .into_iter()
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let margin = 0.06 * if high > low { high - low } else { 0.1 * high.abs() };
        Self::linear(title, low - margin, high + margin)
    }

    /// Logarithmic, from 1.
    pub(crate) fn evaluations(most: u64) -> Self {
        let label = |power: i32| {
            if power < 6 { 10u32.pow(power as u32).to_string() } else { format!("1e{power}") }
        };
        let ticks = (0..=most.max(10).ilog10() as i32)
            .map(|power| (10f64.powi(power), label(power)))
            .collect();
        Self {
            title: "evaluations".to_owned(),
            range: 1.0..most.max(10) as f64,
            scale: f64::ln,
            ticks,
        }
    }

    /// Gaps in percent: logarithmic from 0.01 on and linear below, so that zero has a place.
    pub(crate) fn gaps(title: &str, greatest: f64) -> Self {
        let high = (1.3 * greatest).clamp(0.12, 110.0);
        let ticks = [0.0, 0.01, 0.1, 1.0, 10.0, 100.0]
            .into_iter()
            .filter(|&tick| tick <= high)
            .map(|tick| (tick, tick.to_string()));
        Self {
            title: title.to_owned(),
            range: -0.002..high,
            scale: |gap| (gap / 0.005).asinh(),
            ticks: ticks.collect(),
        }
    }

    /// The labels at 0, 1, 2 and so on.
    pub(super) fn categories(
        title: &str,
        labels: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Self {
        let ticks: Vec<_> = labels
            .into_iter()
            .zip(0..)
            .map(|(label, place)| (f64::from(place), shorten(label.as_ref())))
            .collect();
        Self {
            title: title.to_owned(),
            range: -0.6..ticks.len() as f64 - 0.4,
            scale: |place| place,
            ticks,
        }
    }

    /// RunSet the other way, so that a vertical axis starts at the top.
    pub(super) fn reversed(self) -> Self {
        Self { range: self.range.end..self.range.start, ..self }
    }

    pub(super) fn tick_labels(&self) -> impl Iterator<Item = &str> {
        self.ticks.iter().map(|(_, label)| &**label)
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let [start, end, value] = [self.range.start, self.range.end, value].map(self.scale);
        ((value - start) / (end - start)).clamp(0.0, 1.0)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.share(*value) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            Vec::new()
        } else {
            self.ticks.iter().map(|tick| tick.0).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map_or(String::new(), |tick| tick.1.clone())
    }
}
