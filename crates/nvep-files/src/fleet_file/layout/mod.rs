//! Stage 3 finds where a table has its vehicles, from a sample of its first rows.
//!
//! A text is sampled once for each possible delimiter. The first sample with a [`header_row`] or with
//! [`labelled_rows`] wins. Failing that, the first sample that is a table of [`unlabelled`] numbers wins.

mod advice;
mod description;
mod header_row;
mod labelled_rows;
mod roles;
mod unlabelled;

pub(super) use advice::{explain_failure, refuse_late_header};
pub(super) use description::{
    Layout, Orientation, RowKeys, SAMPLE_ROWS, Sample, StatedCount, VehicleColumns, VehicleRows,
};
use nvep_problem::Result;
pub(super) use roles::{assign_roles, best_matches};

use super::reader::FleetReader;

pub(super) fn find(samples: &[Sample], reader: &FleetReader) -> Result<Option<Layout>> {
    for sample in samples {
        for find in [header_row::find, labelled_rows::find] {
            if let Some(layout) = find(sample, reader)? {
                return Ok(Some(layout));
            }
        }
        // Under a later delimiter, the words of the first vehicle's name would fit any numbers.
        let first = sample.rows.iter().find(|row| !row.is_comment());
        if first.zip(reader.quantity_indices()).is_some_and(|(row, at)| row.has_numbers_in(at))
            && let Some(layout) = unlabelled::find(sample, reader)
        {
            return Ok(Some(layout));
        }
    }
    Ok(samples.iter().find_map(|sample| unlabelled::find(sample, reader)))
}
