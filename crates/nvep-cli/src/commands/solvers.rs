//! `nvep solvers`.

use clap::Args;
use nvep_problem::Result;
use nvep_solvers::Registry;

use crate::console;

const LEGEND: &str = "
n: the number of vehicles. a, b in a formula: a vehicle's fuel and consumption.
C: the total consumption of the vehicles that are already placed.
key: a real number for each vehicle; sorting the keys gives an order.
reconstruction: the paper omits details, so this version may differ from the authors'.
control, standard: not in the paper, and added for comparison.
";

#[derive(Args)]
#[command(after_help = "Examples:\n  nvep solvers\n  nvep solvers mfwa")]
pub(crate) struct Solvers {
    /// Show only this solver
    name: Option<String>,
}

impl Solvers {
    pub(super) fn execute(self, registry: &Registry) -> Result<()> {
        let specs = match &self.name {
            Some(name) => vec![registry.get(name)?],
            None => registry.iter().collect(),
        };
        console::emit(|out| {
            specs.iter().try_for_each(|spec| {
                writeln!(out, "{:<9} {}", spec.name(), spec.about())?;
                spec.parameters().iter().try_for_each(|parameter| {
                    let setting = format!("{} = {:?}", parameter.name, parameter.default);
                    writeln!(
                        out,
                        "    {:<31} {} ({})",
                        setting.trim_end_matches(".0"),
                        parameter.about,
                        parameter.range()
                    )
                })
            })?;
            out.write_all(LEGEND.as_bytes())
        })
    }
}
