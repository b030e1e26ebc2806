//! Proved digits of harmonic sums whose denominators obey a digit rule.

mod error;
mod monitor;

pub use error::{Error, Result, RuleError};
pub use monitor::Monitor;
