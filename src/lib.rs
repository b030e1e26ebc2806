//! Proved digits of harmonic sums whose denominators obey a digit rule.

mod error;
mod monitor;
mod rule;

pub use error::{Error, Result, RuleError};
pub use monitor::Monitor;
