//! `nerode completions` and `nerode man`: the command line's own description goes in, a shell
//! script or a manual page comes out. Neither can drift from the flags, as both are made from them.

use std::io::Write;

use clap_complete::Shell;
use clap_mangen::Man;

use crate::command_line;
use crate::outcome::{Failure, Outcome, Status};

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  nerode completions bash > ~/.local/share/bash-completion/completions/nerode
  nerode completions zsh > ~/.zfunc/_nerode
  nerode completions fish > ~/.config/fish/completions/nerode.fish";

const MAN_EXAMPLES: &str = "\
Examples:
  nerode man grep | man -l -
  nerode man > ~/.local/share/man/man1/nerode.1
  nerode man grep > ~/.local/share/man/man1/nerode-grep.1";

/// Print a script that makes a shell complete commands and flags
#[derive(clap::Args)]
#[command(after_help = COMPLETIONS_EXAMPLES)]
pub struct CompletionsArgs {
    /// The shell that will read the script
    shell: Shell,
}

/// Print the manual page, in roff
#[derive(clap::Args)]
#[command(after_help = MAN_EXAMPLES)]
pub struct ManArgs {
    /// The command to describe [default: an overview of them all]
    command: Option<String>,
}

pub fn completions(args: CompletionsArgs, out: &mut dyn Write) -> Outcome {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command_line(), "nerode", &mut script);
    out.write_all(&script)?;
    Ok(Status::Yes)
}

pub fn man(args: ManArgs, out: &mut dyn Write) -> Outcome {
    let mut root = command_line().disable_help_subcommand(true);
    root.build();
    let command = match &args.command {
        None => &root,
        Some(name) => root.find_subcommand(name).ok_or_else(|| {
            Failure::new(format_args!("there is no command `{name}`; `nerode --help` lists them"))
        })?,
    };
    let page = Man::new(command.clone()).source(concat!("nerode ", env!("CARGO_PKG_VERSION")));
    page.render_title(out)?;
    page.render_name_section(out)?;
    // The generator's own synopsis would list every flag.
    let usage = command.clone().render_usage().to_string();
    let forms = usage.trim_start_matches("Usage:").lines().map(str::trim);
    write_sections(&forms.fold("Synopsis:".to_owned(), |text, form| text + "\n  " + form), out)?;
    writeln!(out, ".fi")?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;
    if command.has_subcommands() {
        page.render_subcommands_section(out)?;
    }
    if let Some(closing) = command.get_after_help() {
        write_sections(&closing.to_string(), out)?;
    }
    Ok(Status::Yes)
}

/// Sets the parts of a `--help`, each under its title, as sections with their line breaks kept.
fn write_sections(text: &str, out: &mut dyn Write) -> std::io::Result<()> {
    for line in text.lines() {
        match line.strip_suffix(':').filter(|title| !title.starts_with(' ')) {
            Some(title) => writeln!(out, ".SH \"{}\"\n.nf", title.to_uppercase())?,
            None => {
                let line = line.strip_prefix("  ").unwrap_or(line);
                let line = line.replace('\\', r"\e").replace('-', r"\-").replace('\'', r"\(aq");
                writeln!(out, r"\&{line}")?;
            }
        }
    }
    Ok(())
}
