//! `kempner batch`

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::ValueHint;
use kempner::{Monitor, Series};

use super::tally::Tally;
use crate::cli::failure::{Result, warn};
use crate::cli::formats::{Cell, Column, Format, Table};
use crate::cli::input::{Entry, Overrides, Reader, Row};
use crate::cli::options::{Job, Settings};
use crate::cli::output::Output;
use crate::cli::{pipeline, progress};

/// The room for a rule in text, until a longer one comes.
const RULE_WIDTH: usize = 24;

#[derive(clap::Args)]
pub struct Args {
    /// The file of rules, or - for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    file: PathBuf,
    /// Leave out the CSV header, so that the outputs of several runs can be joined
    #[arg(long)]
    no_header: bool,
    #[command(flatten)]
    defaults: Settings,
    #[command(flatten)]
    pub job: Job,
}

struct Answer {
    rule: String,
    /// Unknown if the row could not be read.
    base: Option<u32>,
    value: std::result::Result<String, String>,
}

impl Args {
    pub fn run(&self, out: &mut Output) -> Result<()> {
        let (defaults, format) = (self.defaults, self.job.format);
        defaults.recipe.check()?;
        let rows = Reader::open(&self.file, defaults.base.base)?.filter_map(|entry| match entry {
            Ok(Entry::Remark(remark)) => {
                warn(&remark);
                None
            }
            Ok(Entry::Row(row)) => Some(Ok(row)),
            Err(failure) => Some(Err(failure)),
        });
        if self.file.as_os_str() == "-" && io::stdin().is_terminal() {
            progress::never();
        }
        let columns = vec![
            Column::left("rule").wide(RULE_WIDTH),
            Column::right("base").wide(2),
            Column::left("value"),
            Column::left("error"),
        ];
        let mut table =
            Table::new(format, columns).header(format == Format::Csv && !self.no_header);
        let mut tally = Tally::default();
        let compute = move |row: Result<Row>, monitor: &_| Ok(answer(row?, defaults, monitor));
        let write = |answer: Result<Answer>, out: &mut Output| {
            let Answer { rule, base, value } = answer?;
            tally.count(value.as_ref().err().map(String::as_str), out);
            let base = base.map_or(Cell::Empty, Cell::count);
            let (value, error) = (Cell::text(value.as_ref().ok()), Cell::text(value.err()));
            Ok(table.row(out, &[Cell::Input(rule), base, value, error])?)
        };
        pipeline::run(rows, || self.count_rows(), compute, out, write)?;
        table.finish(out)?;
        tally.finish()
    }

    /// Only a real file can be read a second time.
    fn count_rows(&self) -> Option<usize> {
        let again = self.file.as_os_str() != "-" && self.file.is_file();
        let reader = again.then(|| Reader::open(&self.file, self.defaults.base.base))?.ok()?;
        Some(reader.filter(|entry| matches!(entry, Ok(Entry::Row(_)))).count())
    }
}

fn answer(row: Row, defaults: Settings, monitor: &Monitor) -> Answer {
    let settings = row.overrides.map(|overrides| overridden(defaults, &overrides));
    let base = settings.as_ref().ok().map(|settings| settings.base.base);
    let sum = |settings: Settings| {
        settings.value(Series::compile(&row.rule, settings.base.base, monitor)?, monitor)
    };
    let value = settings
        .and_then(|settings| sum(settings).map_err(|error| error.to_string()))
        .map_err(|problem| format!("line {}: {problem}", row.line));
    Answer { rule: row.rule, base, value }
}

fn overridden(mut settings: Settings, overrides: &Overrides) -> Settings {
    let digits = &mut settings.recipe.precision.decimals.digits;
    *digits = overrides.digits.unwrap_or(*digits);
    settings.base.base = overrides.base.unwrap_or(settings.base.base);
    settings.shift.shift = overrides.shift.unwrap_or(settings.shift.shift);
    settings
}
