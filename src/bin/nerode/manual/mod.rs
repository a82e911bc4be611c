//! `nerode completions` and `nerode man`: the command line's own description goes in, a shell
//! script or a manual page comes out. Neither can drift from the flags, as both are made from them.

mod page;
mod script;

use std::io::Write;

use clap::Command;
use clap_complete::Shell;

pub use self::page::write_page;
pub use self::script::write_script;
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

pub fn completions(args: CompletionsArgs, root: Command, out: &mut dyn Write) -> Outcome {
    write_script(root, args.shell, out)?;
    Ok(Status::Yes)
}

pub fn man(args: ManArgs, root: Command, out: &mut dyn Write) -> Outcome {
    if let Some(name) = args.command.as_ref().filter(|name| root.find_subcommand(name).is_none()) {
        return Err(Failure::new(format_args!(
            "there is no command `{name}`; `nerode --help` lists them"
        )));
    }
    write_page(root, args.command.as_deref(), out)?;
    Ok(Status::Yes)
}
