//! A table in any format, written a row at a time.

use std::io::{self, Write};

use super::{Cell, Format, csv, json, text};

/// A column's name and, for text, its shape.
pub struct Column {
    pub(super) name: &'static str,
    pub(super) width: usize,
    pub(super) flush_right: bool,
}

impl Column {
    pub fn left(name: &'static str) -> Self {
        Self { name, width: 0, flush_right: false }
    }

    pub fn right(name: &'static str) -> Self {
        Self { name, width: 0, flush_right: true }
    }

    /// Leaves room for rows that are still to come.
    pub fn wide(self, width: usize) -> Self {
        Self { width, ..self }
    }
}

pub struct Table {
    format: Format,
    columns: Vec<Column>,
    header: bool,
    started: bool,
}

impl Table {
    pub fn new(format: Format, columns: Vec<Column>) -> Self {
        Self { format, columns, header: true, started: false }
    }

    pub fn header(self, header: bool) -> Self {
        Self { header, ..self }
    }

    /// Writes whole lines. The header waits for the first row, so an early failure prints nothing.
    pub fn row(&mut self, out: &mut impl Write, row: &[Cell]) -> io::Result<()> {
        if self.format == Format::Text {
            text::widen(&mut self.columns, row);
        }
        let first = !self.started;
        self.start(out)?;
        out.write_all(&match self.format {
            Format::Text => text::line(&self.columns, row).into_bytes(),
            Format::Csv => csv::line(row)?,
            Format::Json => json::element(&self.columns, row, first).into_bytes(),
        })
    }

    pub fn finish(mut self, out: &mut impl Write) -> io::Result<()> {
        match self.format {
            Format::Json => out.write_all(json::end(!self.started).as_bytes()),
            Format::Text | Format::Csv => self.start(out),
        }
    }

    /// Writes rows that are all known, so that the columns fit them.
    pub fn write_all(mut self, out: &mut impl Write, rows: &[Vec<Cell>]) -> io::Result<()> {
        rows.iter().for_each(|row| text::widen(&mut self.columns, row));
        rows.iter().try_for_each(|row| self.row(out, row))?;
        self.finish(out)
    }

    fn start(&mut self, out: &mut impl Write) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) || !self.header {
            return Ok(());
        }
        match self.format {
            Format::Text => out.write_all(text::header(&mut self.columns).as_bytes()),
            Format::Csv => {
                let names = self.columns.iter().map(|column| Cell::Text(column.name.into()));
                out.write_all(&csv::line(&names.collect::<Vec<_>>())?)
            }
            Format::Json => Ok(()),
        }
    }
}
