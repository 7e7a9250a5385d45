//! Finds a table with a labelled row of fuel and a labelled row of consumption.

use nvep_problem::Result;

use super::description::{Layout, Orientation, Preamble, RowKeys, Sample, VehicleColumns};
use super::roles::assign_roles;
use crate::fleet_file::cells::Row;
use crate::fleet_file::notation::{looks_numeric, rough_value, rounding_error};
use crate::fleet_file::reader::FleetReader;
use crate::fleet_file::vocabulary::{Role, names_a_quantity};

pub(super) fn find(sample: &Sample, reader: &FleetReader) -> Result<Option<Layout>> {
    let mut rows = sample.without_comments();
    rows.retain(|row| row.filled_count() > 1);
    let first_columns = rows.iter().filter_map(|row| Some(row.filled_cells().next()?.0));
    let Some(label_column) = first_columns.min() else { return Ok(None) };
    // A row with a repeated label continues the first row with that label.
    let mut seen = std::collections::HashSet::new();
    rows.retain(|&row| seen.insert(row.cell(label_column)));
    let labels = rows.iter().map(|row| row.cell(label_column));
    let labels = Vec::from_iter(labels.map(|label| if holds_a_value(label) { "" } else { label }));
    let Some(roles) = assign_roles(&labels, reader)? else { return Ok(None) };
    let [fuel, consumption] = roles.quantities.map(|index| rows[index]);

    // Two vehicles may be named `a` and `b`. Then there is a header, or there are more vehicles.
    let is_header = |row: &&Row| {
        let mut cells = row.filled_cells().filter(|&(column, _)| column > label_column);
        row.line < fuel.line.min(consumption.line)
            && cells.any(|(_, cell)| cell.len() > 1 && names_a_quantity(cell))
    };
    let is_other_vehicle = |(index, row): (usize, &&Row)| {
        let is_third_letter = labels[index].eq_ignore_ascii_case("c") && row.line > fuel.line;
        !roles.positions().any(|position| position == index)
            && !labels[index].is_empty()
            && row.number_count() >= 2.max(row.filled_count() - 1)
            && (row.sequence_start().is_none() || is_third_letter)
            && !is_ratio(row, fuel, consumption)
    };
    let is_unambiguous = |(role, index): (Role, usize)| match reader.column_option(role) {
        Some(_) => reader.column_index(role).is_none(),
        None => labels[index].len() > 1,
    };
    let are_unambiguous = Role::QUANTITIES.into_iter().zip(roles.quantities).all(is_unambiguous);
    // In `jeep,30,5`, the options 2 and 3 are the numbers of its two columns, and not of two rows.
    let are_columns = reader.quantity_indices().is_some_and(|columns| fuel.has_numbers_in(columns));
    if fuel.number_count() == 0
        || (are_columns && fuel.number_count() == 2)
        || rows.iter().any(is_header)
        || (!are_unambiguous && rows.iter().enumerate().any(is_other_vehicle))
    {
        return Ok(None);
    }
    let keys = RowKeys::Labels(roles.positions().map(|index| labels[index].to_owned()).collect());
    let orientation = Orientation::Columns(VehicleColumns { keys, first_column: label_column + 1 });
    Ok(Some(Layout { orientation, delimiter: sample.delimiter, preamble: Preamble::default() }))
}

/// Whether a cell is a number or ends in one, as the first cell of `a = 100, 40` does.
fn holds_a_value(cell: &str) -> bool {
    let value = cell.split_once(['=', ':', '：', ' ']).map_or("", |(_, rest)| rest);
    looks_numeric(cell) || looks_numeric(value.trim_matches([' ', '=', ':']))
}

/// Whether `row` holds the quotients of the other two rows, in either direction.
fn is_ratio(row: &Row, fuel: &Row, consumption: &Row) -> bool {
    let is_quotient = |dividend: &Row, divisor: &Row| {
        row.filled_cells().all(|(column, cell)| {
            let Some(value) = rough_value(cell) else { return true };
            let tolerance = 2.0 * rounding_error(cell).min(0.05 * value) + 1e-9 * value;
            let operands =
                rough_value(dividend.cell(column)).zip(rough_value(divisor.cell(column)));
            operands.is_some_and(|(left, right)| (left / right - value).abs() <= tolerance)
        })
    };
    let has_slash = row.texts().next().is_some_and(|label| label.contains('/'));
    has_slash || is_quotient(fuel, consumption) || is_quotient(consumption, fuel)
}
