//! `kempner sum`

use clap::ValueEnum;
use kempner::Sum;

use crate::cli::failure::Result;
use crate::cli::formats::{Cell, Format, Record, bfile};
use crate::cli::options::{Job, Recipe, Subject};
use crate::cli::output::Output;
use crate::cli::progress;

const FORMAT_HELP: &str =
    "The form of the output; bfile, for sum alone, is the OEIS's lines of index and digit";

#[derive(clap::Args)]
#[command(mut_arg("format", |arg| arg.help(FORMAT_HELP)))]
pub struct Args {
    #[command(flatten)]
    subject: Subject,
    #[command(flatten)]
    recipe: Recipe,
    #[command(flatten)]
    pub job: Job<SumFormat>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum SumFormat {
    Text,
    Json,
    Csv,
    Bfile,
}

impl Args {
    pub fn run(&self, out: &mut Output) -> Result<()> {
        let mut recipe = self.recipe;
        recipe.precision.truncate |= self.job.format == SumFormat::Bfile;
        let sum = progress::watch(|monitor| {
            self.subject.compile(monitor)?.sum_with(&recipe.options(monitor))
        })?;
        let format = match self.job.format {
            SumFormat::Text => Format::Text,
            SumFormat::Json => Format::Json,
            SumFormat::Csv => Format::Csv,
            SumFormat::Bfile => return bfile::write(out, &sum),
        };
        let mut record = self.subject.record();
        record.extend(enclosure(&sum));
        record.extend([
            ("method", Cell::Text(sum.method.to_string())),
            ("level", sum.level.map_or(Cell::Empty, Cell::count)),
            ("terms", Cell::count(sum.terms)),
            ("seconds", Cell::Seconds(sum.elapsed)),
        ]);
        Ok(format.answer(out, &sum.value, record)?)
    }
}

/// The value and its proved bounds.
pub fn enclosure(sum: &Sum) -> Record {
    vec![
        ("decimals", Cell::count(sum.decimals)),
        ("value", Cell::Text(sum.value.clone())),
        ("lower", Cell::Text(sum.lower.clone())),
        ("upper", Cell::Text(sum.upper.clone())),
    ]
}
