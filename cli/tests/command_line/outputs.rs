//! An output appears whole or not at all, whatever its path leads to.

use crate::support::{Desk, noise, prose};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Duration;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("in", prose(3000));
    desk.ok("gatepress compress srank in -o good");
    desk
}

#[test]
fn an_output_that_names_the_input_is_refused() {
    let desk = desk();
    desk.ok("ln -s in soft && ln in hard");
    for arguments in [
        "in -o in",
        "in -o ./in",
        "in -o soft",
        "soft -o hard",
        "-o in < in",
        "in >> in",
    ] {
        desk.refused(
            &format!("gatepress compress srank {arguments}"),
            "is also an input",
        );
    }
    assert_eq!(desk.read("in"), prose(3000));
}

#[test]
fn a_path_that_cannot_be_a_file_is_refused() {
    let desk = desk();
    desk.ok("mkdir folder && ln -s loop loop");
    for path in ["folder", "absent/", "absent/out", "in/out", "loop"] {
        let cause = format!("cannot write {path}: ");
        desk.refused(&format!("gatepress compress srank in -o {path}"), &cause);
    }
}

#[test]
fn devices_and_pipes_are_written_and_not_replaced() {
    let desk = desk();
    desk.ok("gatepress compress srank /dev/null -o /dev/null && test -c /dev/null");
    desk.ok("mkfifo pipe; gatepress compress srank in -o pipe & cmp pipe good && wait $! && test -p pipe");
    desk.ok("echo first > log; gatepress compress srank in -o /dev/stdout >> log; tail -c +7 log | cmp - good");
}

#[test]
fn links_and_permissions_survive() {
    let desk = desk();
    desk.ok(
        "mkdir far && ln -s far/target link && gatepress compress srank in -o link &&
             test -L link && cmp far/target good",
    );
    let modes = desk.ok("umask 022; touch old; chmod 640 old
             gatepress compress srank in -o old && gatepress compress srank in -o new && stat -c %a old new");
    assert_eq!(modes, "640\n644\n");
}

#[test]
fn odd_paths_are_only_paths() {
    let desk = desk();
    desk.ok(
        r#"for name in 'a b' "it's \"so\"" '$(touch planted); `x`' 'данные 数据' $'\xff\n' -dash; do
                 cp in "./$name" && gatepress compress srank -o="$name.out" -- "$name" &&
                 cmp "./$name.out" good || exit 1
               done; test ! -e planted"#,
    );
}

#[test]
fn a_full_disk_loses_nothing() {
    let desk = desk();
    desk.write("noise", noise(300_000)).write("old", "precious");
    desk.refused(
        "gatepress compress srank in -o /dev/full",
        "cannot write /dev/full: No space left",
    );
    desk.refused(
        "gatepress compress srank in > /dev/full",
        "cannot write standard output",
    );
    desk.refused("gatepress cores > /dev/full", "No space left");
    desk.refused(
        "ulimit -f 20; gatepress compress srank noise -o old",
        "cannot write old",
    );
    assert_eq!(desk.text("old"), "precious");
}

#[test]
fn an_interrupt_loses_nothing() {
    let desk = desk();
    desk.write("old", "precious");
    let before = desk.names();
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let mut command = desk.command("gatepress");
        let command = command.args(["compress", "srank", "-o", "old"]);
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // Held open, so that the command is still waiting for input when the signal comes.
        let _input = child.stdin.take();
        while !desk.names().iter().any(|name| name.ends_with(".part")) {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(5));
        }
        desk.ok(&format!("kill -{name} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(number));
        assert_eq!(desk.names(), before);
        assert_eq!(desk.text("old"), "precious");
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let desk = desk();
    desk.ok("gatepress compress fpc /dev/zero | head -c 10 > start");
    assert_eq!(desk.read("start").len(), 10);
    desk.ok("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; gatepress cores >&4 && gatepress --help >&4");
}
