//! How numbers are shown to people.

/// As short as is exact.
pub(crate) fn plain(value: f64) -> String {
    value.to_string()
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

/// Five decimals, as in the paper, unless the units make that too few or too many.
pub(crate) fn distance(value: f64) -> String {
    if (0.1..1e7).contains(&value) { format!("{value:.5}") } else { significant(value, 6) }
}

pub(crate) fn deviation(value: f64) -> String {
    if value == 0.0 || (1e-5..1e7).contains(&value) {
        format!("{value:.5}")
    } else {
        significant(value, 2)
    }
}

/// Three digits, so that microseconds show.
pub(crate) fn seconds(value: f64) -> String {
    significant(value, 3)
}

pub(crate) fn ratio(value: f64) -> String {
    format!("{value:.3}")
}

/// Three decimals; zero is only ever shown for zero.
pub(crate) fn gap(value: f64) -> String {
    if value != 0.0 && value.abs() < 0.0005 {
        format!("{value:.0e}")
    } else {
        format!("{:.3}", value + 0.0)
    }
}

pub(crate) fn whole(value: f64) -> String {
    format!("{value:.0}")
}

pub(crate) fn p_value(p: f64) -> String {
    if p < 1e-4 { format!("{p:.1e}") } else { significant(p, 3) }
}
