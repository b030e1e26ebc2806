//! Batch files, as people save them: bytes to lines, lines to fields, fields to rows.

mod encoding;
mod fields;
mod header;
mod lines;
mod reader;
mod row;

pub use reader::{Entry, Reader};
pub use row::{Overrides, Row};
