//! Help, completions and usage errors.

use crate::support::Desk;

/// Every command that takes no further command, such as `sim` and `wave check`.
fn commands(desk: &Desk, parent: &str) -> Vec<String> {
    let help = desk.ok(&format!("{parent} --help"));
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed
        .map_while(|line| line.split_whitespace().next())
        .filter(|name| *name != "help");
    let found = Vec::from_iter(names.flat_map(|name| commands(desk, &format!("{parent} {name}"))));
    if found.is_empty() {
        vec![parent.to_owned()]
    } else {
        found
    }
}

#[test]
fn every_command_shows_an_example_of_itself() {
    let desk = Desk::new();
    let commands = commands(&desk, "gatepress");
    assert!(commands.len() >= 6, "{commands:?}");
    for command in commands {
        let help = desk.ok(&format!("{command} --help"));
        let (_, examples) = help.split_once("\nExample").unwrap_or_default();
        assert!(
            examples.contains(&format!("  {command} ")),
            "{command} has no example"
        );
    }
}

#[test]
fn bash_completes_codecs_and_their_flags() {
    let complete = |words: &str, previous: &str, start: &str| {
        Desk::new().ok(&format!(
            "source <(gatepress completions bash); COMP_WORDS=(gatepress {words} {start})
             COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1)); _gatepress gatepress {start} {previous}; echo ${{COMPREPLY[@]}}"
        ))
    };
    assert_eq!(complete("compress", "compress", "sr"), "srank\n");
    assert_eq!(
        complete("compress srank", "srank", "--cont"),
        "--contexts-log2\n"
    );
}

#[test]
fn bad_usage_gets_one_line() {
    let desk = Desk::new();
    desk.refused("gatepress compres", "compress");
    desk.refused("gatepress compress", "<CODEC>");
    desk.refused(
        "gatepress compress zip",
        "there is no codec `zip`; the codecs are srank, fpc",
    );
    desk.refused("gatepress compress srank --ordre 2", "--order");
    desk.refused("gatepress sim mtx-enc x", "mtx has no encoder core");
    desk.refused(
        "gatepress verilog lzcomp-enc --parse thorough -o out",
        "--parse is thorough, but lzcomp-enc has only fast",
    );
    desk.refused(
        "gatepress verilog mtx-dec -o out",
        "mtx has no decoder core",
    );
    desk.refused("gatepress verilog srank -o out", "there is no core `srank`");
}
