//! What all property tests share.

use proptest::prelude::ProptestConfig;
use proptest::test_runner::RngSeed;

/// Settings under which a property test tries the same cases on every run, and writes no file.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(9),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}
