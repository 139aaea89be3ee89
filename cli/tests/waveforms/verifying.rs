//! Keeps `docs/verifying.md` true.

use crate::in_repository;
use crate::support::Desk;

/// Each `$ command` in the page's `console` blocks, and the lines shown under it.
fn transcript(page: &str) -> Vec<(&str, Vec<&str>)> {
    let blocks = page.split("```console\n").skip(1);
    let lines = blocks.flat_map(|block| block.lines().take_while(|line| *line != "```"));
    let mut steps: Vec<(_, Vec<_>)> = Vec::new();
    for line in lines {
        match line.strip_prefix("$ ") {
            Some(command) => steps.push((command, Vec::new())),
            None => steps.last_mut().unwrap().1.push(line),
        }
    }
    steps
}

/// The lines without what depends on the core's latency: cycles, times, and a picture's traces.
fn untimed<'a>(lines: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let mut in_picture = false;
    let untime = |line: &str| {
        let mut words = Vec::from_iter(line.split_whitespace());
        in_picture |= words.first() == Some(&"cycle");
        if in_picture {
            words.truncate(1);
        }
        let is_unit = |word: &str| ["cycle", "cycles", "ns"].contains(&word);
        let is_time = |index: usize| {
            let neighbours = [index.wrapping_sub(1), index + 1];
            words[index].contains(|c: char| c.is_ascii_digit())
                && neighbours
                    .iter()
                    .any(|&at| words.get(at).is_some_and(|word| is_unit(word)))
        };
        let kept = (0..words.len()).filter(|&index| !is_time(index));
        Vec::from_iter(kept.map(|index| words[index])).join(" ")
    };
    lines.into_iter().map(untime).collect()
}

#[test]
fn the_hunt_prints_what_the_page_shows() {
    let page = std::fs::read_to_string(in_repository("docs/verifying.md")).unwrap();
    let steps = transcript(&page);
    assert!(
        steps
            .iter()
            .any(|(command, _)| command.starts_with("gatepress wave check"))
    );
    let desk = Desk::new();
    for (command, shown) in steps {
        let printed = desk.sh(&format!("exec 2>&1; {command}")).stdout;
        assert_eq!(
            untimed(printed.lines()),
            untimed(shown),
            "{command}\n{printed}"
        );
    }
    assert!(desk.path("fault.svg").exists());
}
