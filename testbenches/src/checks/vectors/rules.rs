//! The stream rules as Verilog, with the words and the order of `gatepress_engine::stream`.

use gatepress_engine::stream::{FaultKind, Violation};

/// The statements that check one clock edge. Only the first rule that is broken is reported.
pub(super) fn verilog() -> String {
    let on = |stream, violation| FaultKind::Rule { stream, violation };
    let unknown = |signal| on("m_axis", Violation::Unknown(signal));
    let changed = |signal| on("m_axis", Violation::Changed(signal));
    let rules = [
        (
            "s_axis_tvalid && ^s_axis_tready === 1'bx",
            on("s_axis", Violation::Unknown("tready")),
        ),
        ("^m_axis_tvalid === 1'bx", unknown("tvalid")),
        ("m_axis_tvalid && ^m_axis_tlast === 1'bx", unknown("tlast")),
        ("m_axis_tvalid && ^m_axis_tkeep === 1'bx", unknown("tkeep")),
        ("m_axis_tvalid && ^m_axis_tuser === 1'bx", unknown("tuser")),
        ("m_axis_tvalid && ^kept_data === 1'bx", unknown("tdata")),
        (
            "m_axis_tvalid && frames_out >= frames_offered",
            FaultKind::Unasked,
        ),
        (
            "waiting && !m_axis_tvalid",
            on("m_axis", Violation::Withdrawn),
        ),
        ("waiting && m_axis_tlast != waiting_last", changed("tlast")),
        ("waiting && m_axis_tkeep != waiting_keep", changed("tkeep")),
        ("waiting && m_axis_tuser != waiting_user", changed("tuser")),
        ("waiting && has_changed(m_axis_tdata)", changed("tdata")),
        (
            "m_axis_tvalid && m_axis_tlast && |(m_axis_tkeep >> 1 & ~m_axis_tkeep)",
            on("m_axis", Violation::GappedKeep(0)),
        ),
        (
            "m_axis_tvalid && !m_axis_tlast && !(&m_axis_tkeep)",
            on("m_axis", Violation::ShortBeat(0)),
        ),
        (
            "m_axis_tvalid && !m_axis_tlast && m_axis_tuser",
            on("m_axis", Violation::EarlyUser),
        ),
        (
            "moved_out && m_axis_tlast && frames_out >= frames_started",
            FaultKind::Unasked,
        ),
    ];
    let statements = rules.map(|(broken, fault)| {
        let action = report(fault, "0b0", "0b%0b", "m_axis_tkeep");
        format!("if ({broken})\n                {action}")
    });
    statements.join("\n            else ")
}

/// The statement that reports a hang.
pub(super) fn hang() -> String {
    report(FaultKind::Hang { cycles: 0 }, "0", "%0d", "patience")
}

/// Where the fault's words have `zero`, the simulator prints `value` by `format`.
fn report(fault: FaultKind, zero: &str, format: &str, value: &str) -> String {
    match fault.to_string() {
        words if words.contains(zero) => {
            let words = words.replace(zero, format);
            format!("$sformat(reason, \"{words}\", {value});")
        }
        words => format!("reason = \"{words}\";"),
    }
}
