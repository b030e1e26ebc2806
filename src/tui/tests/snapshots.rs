//! Each tab at the least usual size and at a large one. Review changes with `cargo insta review`.

use std::time::Duration;

use crossterm::event::KeyCode;
use kempner::Sum;

use super::Dashboard;

const TIME: Duration = Duration::from_millis(1);

/// Hides what depends on the machine or on the cost model.
fn mask(dashboard: &mut Dashboard) {
    let mask_sum = |sum: &mut Sum| (sum.elapsed, sum.terms, sum.level) = (TIME, 99, None);
    let study = dashboard.study();
    study.sum.value_mut().iter_mut().for_each(mask_sum);
    let rows = study.methods.value_mut().iter_mut().flat_map(|it| &mut it.rows);
    rows.flat_map(|(_, outcome)| outcome).for_each(mask_sum);
    let levels = study.levels.value_mut().iter_mut().flat_map(|run| &mut run.levels.levels);
    levels.for_each(|level| level.elapsed = TIME);
}

fn snapshot(name: &str, dashboard: &mut Dashboard, sizes: &[(u16, u16)]) {
    mask(dashboard.settle());
    for &(width, height) in sizes {
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("{name}_{width}x{height}"), dashboard.resize(width, height).text());
        });
    }
}

#[test]
fn every_tab() {
    let mut dashboard = Dashboard::on("no 9");
    (0..12).for_each(|_| _ = dashboard.press(KeyCode::Right));
    for (name, key) in
        [("live", "1"), ("measure", "2"), ("growth", "3"), ("sweep", "4"), ("methods", "5")]
    {
        snapshot(name, dashboard.keys(key), &[(80, 24), (160, 48)]);
    }
}

#[test]
fn the_help() {
    snapshot("help", Dashboard::on("no 9").keys("?"), &[(80, 24)]);
}

#[test]
fn ascii() {
    let mut dashboard = Dashboard::on("no 9");
    dashboard.state.look.ascii = true;
    snapshot("ascii", dashboard.press(KeyCode::End), &[(80, 24)]);
}
