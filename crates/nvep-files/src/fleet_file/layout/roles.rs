//! Decides which labels stand for fuel, consumption and name, by their words or the user's options.

use nvep_problem::message::quoted;
use nvep_problem::wording::Term;
use nvep_problem::{Error, Result};

use crate::fleet_file::notation::looks_numeric;
use crate::fleet_file::reader::FleetReader;
use crate::fleet_file::vocabulary::{Match, Role, is_economy};

/// Positions in a list of labels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Roles {
    /// Fuel and consumption.
    pub(crate) quantities: [usize; 2],
    pub(crate) name: Option<usize>,
}

impl Roles {
    pub(crate) fn positions(self) -> impl Iterator<Item = usize> {
        self.quantities.into_iter().chain(self.name)
    }
}

/// The positions of the labels that match `role` best.
pub(crate) fn best_matches(labels: &[&str], role: Role, reader: &FleetReader) -> Vec<usize> {
    // A number such as 2020 can be a label, but only if no column has that number.
    let position = reader.column_index(role).filter(|&position| position < labels.len());
    let quality = |(index, label): (usize, &&str)| match reader.column_option(role) {
        _ if label.is_empty() => None,
        _ if position.is_some() => {
            (position == Some(index) && !looks_numeric(label)).then_some(Match::Synonym)
        }
        None => role.match_quality(label),
        Some(option) if *label == option.trim() => Some(Match::SameCase),
        Some(option) if label.to_lowercase() == option.trim().to_lowercase() => Some(Match::Exact),
        _ => None,
    };
    let qualities = Vec::from_iter(labels.iter().enumerate().map(quality));
    let best = qualities.iter().copied().max().flatten();
    (0..labels.len()).filter(|&index| best.is_some() && qualities[index] == best).collect()
}

/// Returns `None` if no label stands for fuel, or none for consumption.
pub(crate) fn assign_roles(labels: &[&str], reader: &FleetReader) -> Result<Option<Roles>> {
    let matches = Role::QUANTITIES.map(|role| best_matches(labels, role, reader));
    let [[fuel, ..], [consumption, ..]] = [&*matches[0], &*matches[1]] else { return Ok(None) };
    for (role, found) in Role::QUANTITIES.map(Role::header).into_iter().zip(&matches) {
        if let [first, second, ..] = found[..] {
            let (first, second) = (quoted(labels[first]), quoted(labels[second]));
            return Err(Error::input(format!(
                "both {first} and {second} could be the {role}; give the header or the number of \
                 the correct column with {}",
                Term::Options(&[&format!("{role}_column")])
            )));
        }
    }
    if fuel == consumption {
        return Err(Error::input("fuel and consumption cannot be the same column"));
    }
    refuse_economy(labels[*consumption])?;
    match (&reader.name_column, best_matches(labels, Role::Name, reader).first().copied()) {
        (Some(name), None) => {
            Err(Error::input(format!("there is no name column {}", quoted(name))))
        }
        (_, name) => Ok(Some(Roles { quantities: [*fuel, *consumption], name })),
    }
}

pub(super) fn refuse_economy(label: &str) -> Result<()> {
    let cause = "means distance per fuel, but consumption is fuel per distance; convert the \
                 values, and change the unit in the file";
    if is_economy(label) { Err(Error::input(format!("{} {cause}", quoted(label)))) } else { Ok(()) }
}
