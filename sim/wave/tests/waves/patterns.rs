//! What a pattern picks.

use gatepress_wave::Patterns;

#[test]
fn brackets_are_a_class_and_also_themselves() {
    for (pattern, name, expected) in [
        ("lane[1].*", "top.lane[1].regs[0]", true),
        ("lane[1].*", "top.lane1.valid", true),
        ("lane[1].*", "top.lane[0].regs[1]", false),
        ("lane[1].*", "top.lane[10].valid", false),
        ("lane[*].regs[0]", "lane[12].regs[0]", true),
        ("lane[01].regs[3]", "lane0.regs[3]", true),
        ("{lane[1],other}.*", "lane[1].valid", true),
        ("tap[-1]*", "tap[-1].q", true),
        ("word[7-4]", "word[7-4]", true),
        (r"lane\[1\].*", "lane1.valid", false),
        (r"lane\[1\].*", "lane[1].valid", true),
        ("bd_i/enc_0/*", "dut.bd_i.enc_0.rst", true),
        (r"\cnt.q\\", "tb.cnt.q", true),
    ] {
        let found = Patterns::new(&[pattern]).unwrap().matches(name);
        assert_eq!(found, expected, "{pattern} on {name}");
    }
}

#[test]
fn a_bracket_that_is_not_closed_is_refused() {
    let error = Patterns::new(&["lane[1"]).unwrap_err().to_string();
    assert!(
        error.starts_with("`lane[1` is not a signal pattern"),
        "{error}"
    );
}
