//! The description of a command goes in, and a script that makes a shell complete it comes out.

use std::fmt::Write as _;
use std::io::{self, Write};

use clap::Command;
use clap_complete::Shell;

/// Writes the script for `root`.
pub fn write_script(mut root: Command, shell: Shell, out: &mut dyn Write) -> io::Result<()> {
    // The generator panics when a write fails, so it writes to memory.
    let (name, mut script) = (root.get_name().to_owned(), Vec::new());
    clap_complete::generate(shell, &mut root, &name, &mut script);
    let script = String::from_utf8_lossy(&script);
    let script = match shell {
        // With two colons, zsh would take every word after the first operand for another operand.
        Shell::Zsh => script.replace("\n'*::", "\n'*:"),
        Shell::Fish => script.split_inclusive('\n').map(quote_dollars).collect(),
        // For these two, the generator completes flags but not their values.
        Shell::Elvish => insert(&script, "    $completions[$command]\n", &elvish(&root)),
        Shell::PowerShell => insert(&script, "    $completions.Where", &powershell(&root)),
        _ => script.into_owned(),
    };
    out.write_all(script.as_bytes())
}

/// The generator puts the help of a value between double quotes, where fish expands a `$`.
fn quote_dollars(line: &str) -> String {
    match line.split_once(r"\t'") {
        Some((value, help)) => format!(r"{value}\t'{}", help.replace('$', r"\$")),
        None => line.to_owned(),
    }
}

fn insert(script: &str, before: &str, addition: &str) -> String {
    script.replacen(before, &format!("{addition}{before}"), 1)
}

/// Each spelling of each flag that has a list of values, after its subcommand if it has one, and
/// those values. Both shells quote them alike.
fn choices(root: &Command) -> Vec<(String, Vec<String>)> {
    let subcommands = root.get_subcommands().map(|command| (command.get_name(), command));
    let mut choices = Vec::new();
    for (name, command) in subcommands.chain([("", root)]) {
        for flag in command.get_opts() {
            let values = flag.get_possible_values();
            let values: Vec<_> = values.iter().map(|v| format!("'{}'", v.get_name())).collect();
            let long = flag.get_long().map(|long| format!("'{name};--{long}'"));
            let short = flag.get_short().map(|short| format!("'{name};-{short}'"));
            let keys = long.into_iter().chain(short).filter(|_| !values.is_empty());
            choices.extend(keys.map(|key| (key, values.clone())));
        }
    }
    choices
}

fn elvish(root: &Command) -> String {
    let mut code = "    var values = [\n".to_owned();
    for (key, values) in choices(root) {
        let _ = writeln!(code, "        &{key}= [{}]", values.join(" "));
    }
    let subcommand = if root.has_subcommands() { "$words[1]" } else { "" };
    let _ = write!(
        code,
        "    ]
    var flag = {subcommand}';'$words[-2]
    if (has-key $values $flag) {{
        all $values[$flag]
        return
    }}
"
    );
    code
}

fn powershell(root: &Command) -> String {
    let subcommand = if root.has_subcommands() { "$($commandElements[1])" } else { "" };
    let mut code = format!(
        "    $previous = $commandElements.Where{{ $_.Extent.EndOffset -lt $cursorPosition }}[-1]
    $values = @(switch -CaseSensitive (\"{subcommand};$previous\") {{
"
    );
    for (key, values) in choices(root) {
        let _ = writeln!(code, "        {key} {{ {} }}", values.join(", "));
    }
    code + "    })
    if ($values) {
        $completions = $values.ForEach{ [CompletionResult]::new($_) }
    }

"
}
