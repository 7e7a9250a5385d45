//! A validated fleet and the distance of an order.

use std::fmt::Write;

use crate::message::count_of;
use crate::{Error, Result};

/// Values stay inside this range so that no sum, product or ratio of them can overflow.
const MIN_VALUE: f64 = 1e-100;
const MAX_VALUE: f64 = 1e100;

/// One or more vehicles, each with its fuel (the paper's `a`) and consumption (`b`).
///
/// ```
/// let fleet = nvep_problem::Fleet::new([(12.0, 2.0), (4.0, 1.0)])?; // (fuel, consumption)
/// let fleet = fleet.named(vec!["truck".into(), "jeep".into()])?;
/// assert_eq!((fleet.vehicles(), fleet.name(1)), (2, Some("jeep")));
/// // The fleet gets farther if the truck stops first.
/// assert!(fleet.distance(&[0, 1])? > fleet.distance(&[1, 0])?);
/// # Ok::<(), nvep_problem::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Fleet {
    fuel: Vec<f64>,
    consumption: Vec<f64>,
    names: Vec<String>,
}

impl Fleet {
    /// The maximum number of vehicles in a fleet.
    pub const MAX_VEHICLES: usize = 10_000_000;

    /// A fleet from `(fuel, consumption)` pairs.
    ///
    /// # Errors
    /// If there is no vehicle or too many, or a value is outside 1e-100 to 1e100. Zero fuel is valid.
    pub fn new(vehicles: impl IntoIterator<Item = (f64, f64)>) -> Result<Self> {
        let vehicles = vehicles.into_iter();
        let column = || Vec::with_capacity(vehicles.size_hint().0.min(Self::MAX_VEHICLES));
        let mut fleet = Self { fuel: column(), consumption: column(), names: Vec::new() };
        for (index, (fuel, consumption)) in vehicles.enumerate() {
            check_size(index + 1)?;
            check_vehicle(fuel, consumption)
                .map_err(|cause| Error::input(format!("vehicle {}: {cause}", index + 1)))?;
            // Turns -0 into 0, which would otherwise sort apart from it.
            fleet.fuel.push(fuel.abs());
            fleet.consumption.push(consumption);
        }
        check_size(fleet.vehicles())?;
        Ok(fleet)
    }

    /// The same fleet with a name for each vehicle. An empty name leaves its vehicle unnamed.
    ///
    /// # Errors
    /// If there are more or fewer names than vehicles.
    pub fn named(self, names: Vec<String>) -> Result<Self> {
        let (count, vehicles) = (names.len(), self.vehicles());
        if count != vehicles {
            let (names, vehicles) = (count_of(count, "name"), count_of(vehicles, "vehicle"));
            return Err(Error::input(format!(
                "got {names} for {vehicles}; give each vehicle one name"
            )));
        }
        Ok(Self { names, ..self })
    }

    /// The number of vehicles, `n`.
    #[inline]
    pub fn vehicles(&self) -> usize {
        self.fuel.len()
    }

    /// The fuel that each vehicle carries.
    #[inline]
    pub fn fuel(&self) -> &[f64] {
        &self.fuel
    }

    /// The fuel that each vehicle burns per unit of distance.
    #[inline]
    pub fn consumption(&self) -> &[f64] {
        &self.consumption
    }

    /// The vehicle's name, if its file gave one.
    pub fn name(&self, vehicle: usize) -> Option<&str> {
        self.names.get(vehicle).map(String::as_str).filter(|name| !name.is_empty())
    }

    /// The distance that the last vehicle of `order` reaches if all vehicles return: `S(π)`, eq. 2.
    ///
    /// # Errors
    /// If `order` does not list every vehicle exactly once.
    pub fn distance(&self, order: &[usize]) -> Result<f64> {
        self.check_order(order)?;
        let (mut convoy_consumption, mut sum) = (0.0, 0.0);
        for &vehicle in order.iter().rev() {
            convoy_consumption += self.consumption[vehicle];
            sum += self.fuel[vehicle] / convoy_consumption;
        }
        Ok(sum / 2.0)
    }

    fn check_order(&self, order: &[usize]) -> Result<()> {
        let vehicles = self.vehicles();
        let refuse = |cause: String| Err(Error::input(format!("the order {cause}")));
        if order.len() != vehicles {
            return refuse(format!(
                "has {}, but the fleet has {vehicles}",
                count_of(order.len(), "vehicle")
            ));
        }
        let mut seen = vec![false; vehicles];
        for &vehicle in order {
            let row = vehicle.saturating_add(1);
            match seen.get_mut(vehicle) {
                None => return refuse(format!("lists row {row}, but the last row is {vehicles}")),
                Some(true) => return refuse(format!("lists row {row} twice")),
                Some(seen) => *seen = true,
            }
        }
        Ok(())
    }

    /// The fleet as CSV, which reads back with exactly the same numbers. Names are left out.
    pub fn to_csv(&self) -> String {
        let mut text = String::from("fuel,consumption\n");
        for (fuel, consumption) in self.fuel.iter().zip(&self.consumption) {
            let _ = writeln!(text, "{fuel},{consumption}");
        }
        text
    }
}

/// Refuses a number of vehicles that no fleet may have.
#[inline]
pub fn check_size(vehicles: usize) -> Result<()> {
    match vehicles {
        0 => Err(Error::input("the fleet is empty: it needs at least one vehicle")),
        1..=Fleet::MAX_VEHICLES => Ok(()),
        _ => {
            Err(Error::input(format!("a fleet may have at most {} vehicles", Fleet::MAX_VEHICLES)))
        }
    }
}

/// Refuses values that no vehicle may have. The caller adds the vehicle or the line to the cause.
#[inline]
pub fn check_vehicle(fuel: f64, consumption: f64) -> Result<(), String> {
    let is_usual = |value| (MIN_VALUE..=MAX_VALUE).contains(&value);
    if is_usual(fuel) && is_usual(consumption) { Ok(()) } else { check_unusual(fuel, consumption) }
}

fn check_unusual(fuel: f64, consumption: f64) -> Result<(), String> {
    if fuel < 0.0 {
        return Err(format!("fuel must not be negative, but is {fuel}"));
    }
    if consumption <= 0.0 {
        return Err(format!("consumption must be positive, but is {consumption}"));
    }
    for (what, value) in [("fuel", fuel), ("consumption", consumption)] {
        if !value.is_finite() {
            return Err(format!("{what} must be a finite number, but is {value}"));
        }
        if value != 0.0 && !(MIN_VALUE..=MAX_VALUE).contains(&value) {
            return Err(format!(
                "{what} {value:e} is outside the range {MIN_VALUE:e} to {MAX_VALUE:e}, so the \
                 distance could overflow; use other units"
            ));
        }
    }
    Ok(())
}
