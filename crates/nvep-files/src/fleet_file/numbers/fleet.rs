//! Makes a fleet of the entries, with the notes that say what was read.

use nvep_problem::message::{count_of, quoted};
use nvep_problem::wording::{DECIMAL_COMMA, DECIMAL_POINT};
use nvep_problem::{Error, Fleet, Result, check_vehicle};

use super::count_line::is_optimum;
use super::entries::{Entries, Values, missing_value};
use super::summaries::{self, Candidate, EntryKind, Rounded};
use crate::fleet_file::cells::frame::Line;
use crate::fleet_file::layout::StatedCount;
use crate::fleet_file::notation::{Notation, rounding_error};
use crate::fleet_file::reader::{FleetFile, FleetReader};
use crate::fleet_file::vocabulary::{Role, Statistic, SummaryLabel};
use crate::short_list::ShortList;

impl Entries {
    /// `lines` has the number and text of the file's lines. Those with values may be left out.
    pub(crate) fn into_fleet<'a>(
        mut self,
        lines: impl Iterator<Item = (usize, &'a str)>,
        reader: &FleetReader,
    ) -> Result<FleetFile> {
        let user_chose_columns =
            reader.fuel_column.is_some() || reader.consumption_column.is_some();
        let skipped_lines = self.audit.check(lines, user_chose_columns)?;
        self.check_lengths()?;
        let notation = self.detect_notation()?;
        self.notes.extend(notation.note());
        let mut kept = self.entries_without_summaries(&notation)?;
        let mut vehicles = self.parse(&kept, &notation)?;
        if self.starts_with_count(&vehicles) {
            kept.remove(0);
            vehicles.remove(0);
        }
        self.check_count(vehicles.len())?;
        self.warn_of_unlabelled_summaries(&kept, &vehicles)?;
        let fleet = self.add_names(Fleet::new(vehicles.into_iter().map(Into::into))?, &kept)?;

        self.notes.extend(skipped_lines);
        if !self.has_clean_header || self.has_comments || !self.notes.is_empty() {
            let [fuel, consumption] = self.quantities.map(|values| values.origin);
            let sheet = self.sheet.map(|sheet| format!(" from the sheet {}", quoted(&sheet)));
            let read = count_of(fleet.vehicles(), "vehicle") + &sheet.unwrap_or_default();
            let note =
                format!("read {read}, with fuel from {fuel} and consumption from {consumption}");
            self.notes.insert(0, note);
        }
        Ok(FleetFile { fleet, notes: self.notes })
    }

    fn check_lengths(&mut self) -> Result<()> {
        let [fuel, consumption] = self.quantities.each_ref().map(|values| values.len());
        let shorter = &mut self.quantities[usize::from(consumption < fuel)];
        let last_label = self.summary_labels.keys().next_back();
        if fuel.abs_diff(consumption) == 1 && last_label == Some(&shorter.len()) {
            // A total may have a value in only one of the two rows.
            shorter.push("", shorter.lines.last().copied().unwrap_or(1))
        } else if fuel == consumption {
            self.summary_labels.retain(|&entry, _| entry < fuel);
            Ok(())
        } else {
            let cause = format!(
                "a value is missing: the file has {fuel} for fuel, but {consumption} for \
                 consumption"
            );
            Err(Error::input(cause).at_line(shorter.lines.first().copied().unwrap_or(1)))
        }
    }

    /// Totals are left out, because they may be formatted differently from the vehicles.
    fn detect_notation(&self) -> Result<Notation> {
        let is_total =
            |entry| self.summary_labels.get(&entry).is_some_and(|label| label.is_explicit);
        let cells = self.quantities.iter().flat_map(|values| {
            let texts = values.texts().filter(|&(entry, _)| !is_total(entry));
            texts.map(|(entry, text)| (text, values.lines[entry]))
        });
        let remedy = format!("pass {DECIMAL_POINT} or {DECIMAL_COMMA}");
        Notation::detect_with_remedy(cells, self.decimal, self.delimiter, &remedy)
    }

    /// The fuel and consumption of each of `entries`.
    fn parse(&self, entries: &[usize], notation: &Notation) -> Result<Vec<[f64; 2]>> {
        let parse_cell = |role: Role, entry| {
            let values = &self.quantities[role as usize];
            let value = match values.number(entry) {
                Some(number) => number,
                None if values.cell(entry).is_empty() => return Err(missing_value(role, entry)),
                None => notation.parse(role.header(), &values.cell(entry))?,
            };
            let (fuel, consumption) = if role == Role::Fuel { (value, 1.0) } else { (1.0, value) };
            check_vehicle(fuel, consumption).map(|()| value).map_err(Error::input)
        };
        let value = |role: Role, entry: usize| {
            let lines = &self.quantities[role as usize].lines;
            parse_cell(role, entry).map_err(|error| error.at_line(lines[entry]))
        };
        let mut vehicles = Vec::with_capacity(entries.len());
        for &entry in entries {
            vehicles.push(match self.quantities.each_ref().map(|values| values.number(entry)) {
                [Some(fuel), Some(consumption)] if check_vehicle(fuel, consumption).is_ok() => {
                    [fuel, consumption]
                }
                _ => [value(Role::Fuel, entry)?, value(Role::Consumption, entry)?],
            });
        }
        Ok(vehicles)
    }

    fn position(&self, entry: usize) -> String {
        match self.has_line_per_entry {
            true => Line(self.quantities[0].lines[entry]).to_string(),
            false => format!("value {} of each row", entry + 1),
        }
    }

    /// Classifies the entries with summary labels, and returns all the entries that are vehicles.
    fn entries_without_summaries(&mut self, notation: &Notation) -> Result<Vec<usize>> {
        let mut kept = Vec::from_iter(0..self.len());
        if self.summary_labels.is_empty() {
            return Ok(kept);
        }
        kept.retain(|entry| !self.summary_labels.contains_key(entry));
        let rounded = |values: &Values, entry| {
            let cell = values.cell(entry);
            let value = values.number(entry).or_else(|| notation.parse("", &cell).ok())?;
            Some(Rounded { value, error: rounding_error(&cell) })
        };
        let candidates = Vec::from_iter(self.summary_labels.iter().map(|(&entry, label)| {
            let values = self.quantities.each_ref().map(|values| rounded(values, entry));
            Candidate { entry, label, values }
        }));
        let kinds = summaries::classify(&candidates, &self.parse(&kept, notation)?);
        let of_kind = |wanted| {
            let matching = candidates.iter().zip(&kinds).filter(move |&(_, &kind)| kind == wanted);
            matching.map(|(candidate, _)| candidate)
        };
        for (kind, before, after) in [
            (EntryKind::Summary, "skipped as a summary: ", ""),
            (
                EntryKind::StaleTotal,
                "skipped as a total, although it is not the sum of the vehicles: ",
                "; rename it if it is a vehicle",
            ),
            (
                EntryKind::Ambiguous,
                "read as a vehicle, but it may be a summary: ",
                "; delete it if it is not a vehicle",
            ),
        ] {
            let list =
                ShortList::from_iter(of_kind(kind).map(|Candidate { entry, label, .. }| {
                    format!("{} ({})", self.position(*entry), quoted(&label.text))
                }));
            self.notes.extend(list.between(before, after));
        }
        let vehicles = of_kind(EntryKind::Ambiguous).chain(of_kind(EntryKind::Vehicle));
        kept.extend(vehicles.map(|candidate| candidate.entry));
        kept.sort();
        Ok(kept)
    }

    /// Whether the first of `vehicles` is really the number of the others and their optimum.
    fn starts_with_count(&mut self, vehicles: &[[f64; 2]]) -> bool {
        let [[count, value], others @ ..] = vehicles else { return false };
        if !self.may_start_with_count || others.len() < 2 || *count != others.len() as f64 {
            return false;
        }
        let error_of = |entry| rounding_error(&self.quantities[1].cell(entry));
        let has_more_decimals = (1..self.len()).all(|entry| error_of(entry) > error_of(0));
        let (is_count, line) = (is_optimum(*value, others, has_more_decimals), self.position(0));
        self.notes.push(match is_count {
            true => format!(
                "skipped {line} as the number of vehicles and their optimum; if it is a vehicle, \
                 put the header `fuel,consumption` above it"
            ),
            false => format!(
                "{line} was read as a vehicle, but its first number equals the number of other \
                 vehicles; delete the line if it is not a vehicle"
            ),
        });
        is_count
    }

    fn check_count(&mut self, found: usize) -> Result<()> {
        let Some(StatedCount { line, vehicles }) = self.count else { return Ok(()) };
        self.notes.push(format!("skipped {} as the number of vehicles", Line(line)));
        let cause = format!(
            "this line gives the number of vehicles as {vehicles}, but the file has {found}; \
             correct the fleet, or delete this line"
        );
        if vehicles == found { Ok(()) } else { Err(Error::input(cause).at_line(line)) }
    }

    fn warn_of_unlabelled_summaries(
        &mut self,
        kept: &[usize],
        vehicles: &[[f64; 2]],
    ) -> Result<()> {
        let mut list = ShortList::default();
        for (vehicle, statistic) in summaries::find_unlabelled(vehicles) {
            let (entry, is_sum) = (kept[vehicle], statistic == Statistic::Sum);
            let is_last = vehicle + 1 == vehicles.len() && entry + 1 == self.names.len();
            if is_sum && is_last && self.names.iter().position(String::is_empty) == Some(entry) {
                let cause = "the last vehicle has no name and equals the sum of the others; give \
                    it a name, or label it `Total`";
                return Err(Error::input(cause).at_line(self.quantities[0].lines[entry]));
            }
            let (position, statistic) = (self.position(entry), if is_sum { "sum" } else { "mean" });
            list.push(format_args!("{position} equals the {statistic} of the vehicles before it"));
        }
        let advice = ". nvep read it as a vehicle; delete it if it is a total or a mean";
        self.notes.extend(list.between("", advice));
        Ok(())
    }

    fn add_names(&mut self, fleet: Fleet, kept: &[usize]) -> Result<Fleet> {
        let (mut names, line) = (std::mem::take(&mut self.names), self.names_line);
        if names.is_empty() {
            return Ok(fleet);
        }
        // A summary needs no name, and a name such as `Total` needs no values.
        let is_summary = |name: &String| SummaryLabel::parse(name).is_some();
        if kept.last() >= Some(&names.len()) || !names.iter().skip(self.len()).all(is_summary) {
            self.notes.push(format!(
                "{} has {} for {}. The names were matched from the left; check that no \
                 vehicle is missing",
                Line(line),
                count_of(names.len(), "name"),
                count_of(kept.len(), "vehicle")
            ));
            names.resize(self.len(), String::new());
        }
        // `nvep solve --csv` prints the names, and a terminal would obey these characters.
        let is_command = |c: char| c.is_control() && !matches!(c, '\t' | '\n');
        if names.iter().any(|name| name.contains(is_command)) {
            self.notes.push("control characters in the names were replaced by spaces".into());
            names.iter_mut().for_each(|name| *name = name.replace(is_command, " "));
        }
        fleet.named(kept.iter().map(|&entry| std::mem::take(&mut names[entry])).collect())
    }
}
