//! Reads a fleet from two vectors, or from one matrix.

use nvep_problem::message::{count_of, quoted};
use nvep_problem::wording::COLUMNS;
use nvep_problem::{Error, Result};

use super::cells::statements::{self, Fault, Statement};
use super::layout::assign_roles;
use super::notation::DecimalMark;
use super::numbers::{Entries, Usage};
use super::reader::{FleetFile, FleetReader};
use super::vocabulary::{Role, is_quotient, names_a_quantity};
use crate::short_list::ShortList;

pub(super) struct VectorReading {
    pub(super) file: Result<FleetFile>,
    /// The values are in brackets, so the text is not a table, even if it can be read as one.
    pub(super) is_bracketed: bool,
}

/// Returns `None` if the text has no vectors that could be a fleet.
pub(super) fn read(text: &str, reader: &FleetReader) -> Option<VectorReading> {
    const CHARACTERS_SEARCHED: usize = 1 << 16;
    let characters = text.lines().filter(|line| !line.starts_with(['#', '%'])).flat_map(str::chars);
    characters.take(CHARACTERS_SEARCHED).find(|&c| "=:[({＝：（【".contains(c))?;
    let code = statements::normalize(text);
    let statements = statements::parse(&code, reader.decimal);
    let chosen = choose_vectors(&statements, reader).transpose()?;
    let is_bracketed = chosen.iter().flatten().all(|vector| vector.is_bracketed) && chosen.is_ok();
    let file = chosen.and_then(|chosen| {
        refuse_changes(&statements, chosen.iter().copied().take(2))?;
        let decimal = reader.decimal.or(Some(DecimalMark::Point));
        let mut entries = Entries { decimal, ..Entries::default() };
        match chosen[..] {
            [matrix] => collect_matrix(matrix, reader, &mut entries)?,
            _ => collect_vectors(&chosen, &mut entries)?,
        }
        record_usage(&statements, &chosen, &mut entries);
        entries.into_fleet((1..).zip(text.lines()), reader)
    });
    Some(VectorReading { file, is_bracketed })
}

/// Chooses a matrix, or the vectors of fuel, consumption and perhaps names, in that order.
fn choose_vectors<'a>(
    statements: &'a [Statement<'a>],
    reader: &FleetReader,
) -> Result<Option<Vec<&'a Statement<'a>>>> {
    let vectors = Vec::from_iter(statements.iter().filter(|statement| statement.is_vector));
    let names = Vec::from_iter(vectors.iter().map(|vector| vector.name));
    let roles = assign_roles(&names, reader).or_else(|conflict| {
        // `a` and `a(2)` both name the fuel, but the user cannot choose between them.
        let quantities = vectors.iter().copied().filter(|vector| names_a_quantity(vector.name));
        refuse_changes(statements, quantities.take(3)).and(Err(conflict))
    })?;
    if let Some(roles) = roles {
        return Ok(Some(roles.positions().map(|position| vectors[position]).collect()));
    }
    let is_list = |vector: &&Statement<'_>| vector.is_bracketed && vector.values().count() > 2;
    let lists = Vec::from_iter(vectors.into_iter().filter(is_list));
    match lists[..] {
        [only] if only.rows.len() > 1 && matches!(only.fault, None | Some(Fault::Ellipsis)) => {}
        [first, second] if first.name.is_empty() && second.name.is_empty() => {}
        [first, ..] if !first.name.is_empty() => {
            let names = ShortList::from_iter(lists.iter().map(|list| quoted(list.name)));
            let cause = names.between(
                "a fleet needs a vector of fuel and one of consumption, but the file has ",
                &format!("; name them `a` and `b`, or give their names to {COLUMNS}"),
            );
            return Err(Error::input(cause.unwrap_or_default()).at_line(first.line));
        }
        _ => return Ok(None),
    }
    Ok(Some(lists))
}

/// Refuses a statement that follows one of `vectors` and may change it.
fn refuse_changes<'a>(
    statements: &'a [Statement<'a>],
    vectors: impl Iterator<Item = &'a Statement<'a>>,
) -> Result<()> {
    let changes = vectors.filter_map(|vector| {
        let later = statements.iter().skip_while(|other| !std::ptr::eq(*other, vector)).skip(1);
        let mut changes = later.filter(|other| other.may_change(vector.variable()));
        Some((changes.find(|other| !is_quotient(other.name))?.line, quoted(vector.variable())))
    });
    let Some((line, variable)) = changes.min() else { return Ok(()) };
    let cause = format!(
        "this line may change {variable} or set it a second time, and nvep does not run code; \
         write the final values in the vectors, and delete this line or make it a comment"
    );
    Err(Error::input(cause).at_line(line))
}

fn describe(vector: &Statement<'_>) -> String {
    if vector.name.is_empty() {
        "the list".into()
    } else {
        format!("the vector {}", quoted(vector.name))
    }
}

fn collect_vectors(vectors: &[&Statement<'_>], entries: &mut Entries) -> Result<()> {
    for (vector, values) in vectors.iter().zip(&mut entries.quantities) {
        // `(1,5; 2,5)` is two numbers with decimal commas, or four numbers in MATLAB.
        let is_matrix = vector.has_semicolons
            && vector.rows.len() > 1
            && vector.rows.iter().any(|row| row.len() > 1);
        if let Some(fault) = vector.fault.or(is_matrix.then_some(Fault::Matrix)) {
            return Err(Error::input(format!("{} {fault}", describe(vector))).at_line(vector.line));
        }
        vector.values().try_for_each(|value| values.push(value, vector.line))?;
        values.origin = format!("{} on line {}", describe(vector), vector.line);
    }
    match vectors.get(2).map(|names| (names.strings(), names.line)) {
        Some((names, _)) if names.len() == entries.len() => entries.names = names,
        Some((names, line)) => entries.notes.push(format!(
            "skipped the {} on line {line}, because the fleet has {}",
            count_of(names.len(), "name"),
            count_of(entries.len(), "vehicle")
        )),
        None => {}
    }
    Ok(())
}

/// Takes two columns, or else two rows. Fuel comes first, unless the options say otherwise.
fn collect_matrix(
    matrix: &Statement<'_>,
    reader: &FleetReader,
    entries: &mut Entries,
) -> Result<()> {
    let (rows, width) = (&matrix.rows, matrix.rows[0].len());
    let options = Role::QUANTITIES.map(|role| reader.column_index(role));
    let [fuel, consumption] = [options[0].unwrap_or(0), options[1].unwrap_or(1)];
    let takes_rows = rows.len() == 2 && width > 2 && fuel.max(consumption) < 2;
    let skips_columns = !takes_rows && width > 2;
    let refuse =
        |fault: &str| Err(Error::input(format!("the matrix {fault}")).at_line(matrix.line));
    if let Some(fault) = matrix.fault {
        return refuse(&fault.to_string());
    } else if rows.iter().any(|row| row.len() != width) {
        return refuse("has rows of different lengths");
    } else if fuel == consumption {
        return refuse("cannot have fuel and consumption in the same row or column");
    } else if fuel.max(consumption) >= width || (skips_columns && options.contains(&None)) {
        return refuse(&format!(
            "must have two columns or two rows; if it has more columns, give two column numbers \
             with {COLUMNS}"
        ));
    }
    for (index, values) in [fuel, consumption].into_iter().zip(&mut entries.quantities) {
        let (part, cells) = match takes_rows {
            true => ("row", Vec::from_iter(&rows[index])),
            false => ("column", rows.iter().map(|row| &row[index]).collect()),
        };
        cells.into_iter().try_for_each(|cell| values.push(cell, matrix.line))?;
        values.origin = format!("{part} {} of the matrix", index + 1);
    }
    if options == [None; 2] {
        let note = "the matrix has no labels, so nvep assumed that fuel comes first";
        entries.notes.push(format!("{note}; to choose otherwise, give two numbers with {COLUMNS}"));
    }
    entries.notes.extend(skips_columns.then(|| "skipped the matrix's other columns".to_owned()));
    Ok(())
}

/// Names the other variables, and any statement that shares a line with the fleet.
fn record_usage(statements: &[Statement<'_>], chosen: &[&Statement<'_>], entries: &mut Entries) {
    let (audit, mut skipped) = (&mut entries.audit, ShortList::default());
    chosen.iter().for_each(|vector| audit.record(vector.lines(), Usage::Values));
    let is_chosen = |statement| chosen.iter().any(|&vector| std::ptr::eq(vector, statement));
    for other in statements.iter().filter(|&statement| !is_chosen(statement)) {
        let has_name = !other.name.is_empty();
        let shares_line = audit.usage(other.line) == Usage::Values;
        if (has_name || shares_line) && (other.is_vector || other.text.contains(char::is_numeric)) {
            let text = quoted(if has_name { other.name } else { other.text });
            skipped.push(format_args!("line {} ({text})", other.line));
            audit.record(other.lines(), Usage::Explained);
        }
    }
    entries.notes.extend(skipped.between("skipped the statements on ", ""));
}
