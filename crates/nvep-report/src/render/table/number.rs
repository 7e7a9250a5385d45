//! How numbers are shown to people.

/// A way to show a number. Those that depend on its size are settled for a whole column at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    /// As short as is exact.
    Plain,
    Decimals(u8),
    /// With an exponent, and so many significant digits.
    Scientific(u8),
    /// So many significant digits, whatever the rest of the column has.
    Digits(u8),
    /// At least so many significant digits.
    Significant(u8),
    /// Five decimals, as in the paper, unless the units make that too few or too many.
    Distance,
    Deviation,
    /// Whole, or with a half.
    RankSum,
    /// Three decimals; zero is only ever shown for zero.
    Gap,
    /// A p-value.
    Probability,
    /// A factor, such as `55.3x`.
    Times,
}

impl Format {
    pub(crate) const WHOLE: Self = Self::Decimals(0);
    /// Three digits, so that microseconds show.
    pub(crate) const SECONDS: Self = Self::Significant(3);

    pub(crate) fn show(self, value: f64) -> String {
        // Adding zero turns -0 into 0.
        let value = value + 0.0;
        match self {
            Self::Plain => value.to_string(),
            Self::Decimals(decimals) => format!("{value:.*}", usize::from(decimals)),
            Self::Scientific(digits) => format!("{value:.*e}", usize::from(digits) - 1),
            Self::Digits(digits) => significant(value, digits.into()),
            Self::Gap if value != 0.0 && value.abs() < 0.0005 => {
                if value > 0.0 { "<0.001" } else { ">-0.001" }.to_owned()
            }
            Self::Gap => format!("{value:.3}"),
            Self::Probability if value < 0.0001 => "<0.0001".to_owned(),
            Self::Probability => format!("{value:.4}"),
            Self::Times => significant(value, 3) + "x",
            _ => self.settled_for([value].into_iter()).show(value),
        }
    }

    /// The one format that suits all of `values`.
    pub(super) fn settled_for(self, values: impl Iterator<Item = f64> + Clone) -> Self {
        const MOST_DIGITS: i32 = 12;
        let sizes = values.clone().map(f64::abs).filter(|&size| size > 0.0);
        let (Some(least), Some(greatest)) =
            (sizes.clone().reduce(f64::min), sizes.reduce(f64::max))
        else {
            return match self {
                Self::Distance | Self::Deviation => Self::Decimals(5),
                Self::Significant(_) | Self::RankSum => Self::WHOLE,
                _ => self,
            };
        };
        let with_digits = |digits: u8| {
            let decimals = (i32::from(digits) - 1 - least.log10().floor() as i32).max(0);
            let whole_digits = (greatest.log10().floor() as i32 + 1).max(1);
            if decimals + whole_digits <= MOST_DIGITS {
                Self::Decimals(decimals as u8)
            } else {
                Self::Scientific(digits)
            }
        };
        match self {
            Self::Significant(digits) => with_digits(digits),
            Self::Distance if least >= 0.1 && greatest < 1e7 => Self::Decimals(5),
            Self::Distance => with_digits(6),
            Self::Deviation if least >= 1e-5 && greatest < 1e7 => Self::Decimals(5),
            Self::Deviation => with_digits(2),
            Self::RankSum => Self::Decimals(values.clone().any(|sum| sum.fract() != 0.0).into()),
            _ => self,
        }
    }
}

/// `digits` significant digits, with an exponent only far from 1.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<i32>().ok()) {
        _ if value == 0.0 => "0".to_owned(),
        Some(exponent @ -7..=11) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
        }
        _ => scientific,
    }
}

/// A p-value in a sentence.
pub(crate) fn p_value(p: f64) -> String {
    if p < 1e-4 { format!("{p:.1e}") } else { significant(p, 3) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_column_has_one_format_that_loses_no_value() {
        let shown = |format: Format, values: [f64; 3]| {
            let settled = format.settled_for(values.into_iter());
            values.map(|value| settled.show(value))
        };
        assert_eq!(shown(Format::SECONDS, [0.00123, 1.5, 0.0]), ["0.00123", "1.50000", "0.00000"]);
        assert_eq!(shown(Format::SECONDS, [1e-20, 1.5, 0.0]), ["1.00e-20", "1.50e0", "0.00e0"]);
        assert_eq!(shown(Format::RankSum, [7.5, 28.0, 0.0]), ["7.5", "28.0", "0.0"]);
        assert_eq!(shown(Format::Gap, [2e-5, 1.5, -0.0]), ["<0.001", "1.500", "0.000"]);
    }
}
