//! `ellog completions` and `ellog man`, both made from the grammar of the arguments.

use std::io;

use clap_complete::Shell;
use clap_mangen::Man;

use crate::{
    arguments, console,
    exit::{Exit, Failure},
};

pub fn completions(shell: Shell) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut arguments::grammar(), "ellog", &mut script);
    console::print(&String::from_utf8_lossy(&script)).map(|()| Exit::Proved)
}

/// One page, with a section for each command.
pub fn page() -> Result<Exit, Failure> {
    let mut grammar = arguments::grammar().disable_help_subcommand(true);
    grammar.build();
    let main = Man::new(grammar.clone());
    let mut page = rendered(|roff| main.render_title(roff))
        + &rendered(|roff| main.render_name_section(roff))
        + &rendered(|roff| main.render_synopsis_section(roff))
        + &rendered(|roff| main.render_options_section(roff));
    for command in grammar.get_subcommands() {
        let section = Man::new(command.clone());
        let parts = [
            rendered(|roff| section.render_synopsis_section(roff)),
            rendered(|roff| section.render_description_section(roff)),
            rendered(|roff| section.render_options_section(roff)),
        ];
        page += &format!(".SH \"ELLOG {}\"\n", command.get_name().to_uppercase());
        for line in parts.concat().lines() {
            page.extend([if line.starts_with(".SH") { ".PP" } else { line }, "\n"]);
        }
    }
    page += &rendered(|roff| main.render_extra_section(roff)).replace(".SH EXTRA", ".SH NOTES");
    console::print(&page).map(|()| Exit::Proved)
}

fn rendered(render: impl FnOnce(&mut dyn io::Write) -> io::Result<()>) -> String {
    let mut roff = Vec::new();
    render(&mut roff).expect("memory takes every write");
    String::from_utf8_lossy(&roff).into_owned()
}
