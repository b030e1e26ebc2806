//! The one list of commands, against the manual, the help and itself.

use crossterm::event::KeyCode;

use super::Dashboard;
use crate::tui::commands::{self, GROUPS};
use crate::tui::state::Scope;

#[test]
fn the_manual_has_the_table_of_keys() {
    let mut table = String::from("| Where | Keys | Action |\n|---|---|---|\n");
    for group in GROUPS {
        for (at, command) in group.commands.iter().enumerate() {
            let place = if at == 0 { group.title } else { "" };
            table += &format!(
                "| {place} | `{}` | {} |\n",
                command.label().replace(' ', "` `"),
                command.help
            );
        }
    }
    let manual = include_str!("../../../docs/dashboard.md");
    assert!(manual.contains(&format!("\n{table}\n")), "docs/dashboard.md should have:\n{table}");
}

#[test]
fn the_help_has_every_command() {
    let mut dashboard = Dashboard::on("no 9");
    let mut pages = dashboard.keys("?").text();
    (0..5).for_each(|_| pages += &dashboard.press(KeyCode::PageDown).text());
    for command in GROUPS.iter().flat_map(|group| group.commands) {
        assert!(
            pages.contains(&format!("{:18}{}", command.label(), command.help)),
            "{}",
            command.help
        );
    }
}

#[test]
fn no_key_has_two_meanings_in_one_place() {
    for group in GROUPS {
        let scopes = match group.scope {
            Scope::Anywhere => continue,
            Scope::Tab(_) => vec![group.scope, Scope::Tabs, Scope::Anywhere],
            _ => vec![group.scope, Scope::Anywhere],
        };
        let mut keys: Vec<_> =
            commands::within(&scopes).flat_map(|it| it.keys).map(|it| it.0).collect();
        keys.sort_unstable();
        assert_eq!(keys.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
