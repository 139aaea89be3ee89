//! Dumps of srank-enc's ports written cycle by cycle, as some other simulator might.

use gatepress_testbenches::{CoreKind, Options};

pub const PORTS: [(&str, usize); 12] = [
    ("rst", 1),
    ("s_axis_tdata", 8),
    ("s_axis_tkeep", 1),
    ("s_axis_tlast", 1),
    ("s_axis_tvalid", 1),
    ("s_axis_tready", 1),
    ("m_axis_tdata", 32),
    ("m_axis_tkeep", 4),
    ("m_axis_tlast", 1),
    ("m_axis_tuser", 1),
    ("m_axis_tvalid", 1),
    ("m_axis_tready", 1),
];

/// The bits of each port in each cycle. An idle stream's payload is X.
#[derive(Clone, Default)]
pub struct Script(pub Vec<[String; 12]>);

impl Script {
    /// Cycle 0 is a reset. Each frame's input follows, and then its output.
    pub fn of(frames: &[&str]) -> Self {
        let mut script = Self::default();
        script.reset();
        for frame in frames {
            script.input(frame.as_bytes()).output(&golden(frame));
        }
        script
    }

    pub fn idle(&mut self) -> &mut Self {
        let idle = ["0", "x", "x", "x", "0", "1", "x", "x", "x", "x", "0", "1"];
        self.0.push(idle.map(String::from));
        self
    }

    pub fn rest(&mut self, cycles: usize) -> &mut Self {
        (0..cycles).fold(self, |script, _| script.idle())
    }

    pub fn then(&mut self, other: &Self) -> &mut Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    pub fn reset(&mut self) -> &mut Self {
        self.idle().set_last("rst", "1")
    }

    pub fn input(&mut self, bytes: &[u8]) -> &mut Self {
        self.stream("s_axis", bytes, 1)
    }

    pub fn output(&mut self, bytes: &[u8]) -> &mut Self {
        self.stream("m_axis", bytes, 4)
    }

    fn stream(&mut self, side: &str, bytes: &[u8], beat_bytes: usize) -> &mut Self {
        let beats = bytes.len().div_ceil(beat_bytes).max(1);
        for index in 0..beats {
            let beat = bytes.chunks(beat_bytes).nth(index).unwrap_or_default();
            let data = beat
                .iter()
                .rev()
                .fold(0, |data, &byte| data << 8 | u32::from(byte));
            self.idle().set_last("m_axis_tuser", "0");
            let last = u32::from(index + 1 == beats);
            let keep = (1 << beat.len()) - 1;
            for (port, value) in [
                ("tvalid", 1),
                ("tdata", data),
                ("tkeep", keep),
                ("tlast", last),
            ] {
                self.set_last(&format!("{side}_{port}"), &format!("{value:b}"));
            }
        }
        self
    }

    pub fn set(&mut self, cycle: usize, port: &str, bits: &str) -> &mut Self {
        let port = PORTS.iter().position(|(name, _)| *name == port).unwrap();
        self.0[cycle][port] = bits.to_owned();
        self
    }

    pub fn set_last(&mut self, port: &str, bits: &str) -> &mut Self {
        self.set(self.0.len() - 1, port, bits)
    }

    /// Makes the beat of a cycle wait, so that it moves a cycle later.
    pub fn stall(&mut self, cycle: usize, ready: &str) -> &mut Self {
        self.0.insert(cycle, self.0[cycle].clone());
        self.set(cycle, ready, "0")
    }

    pub fn vcd(&self) -> String {
        vcd(&[("tb.dut", self)])
    }
}

pub fn golden(frame: &str) -> Vec<u8> {
    let core = CoreKind::find("srank-enc")
        .unwrap()
        .configure(&Options::default())
        .unwrap();
    let mut output = Vec::new();
    core.golden(&mut frame.as_bytes(), &mut output).unwrap();
    output
}

/// A script for each scope. The edge that ends cycle `n` is at 4000 * (n + 1) ps.
pub fn vcd(scopes: &[(&str, &Script)]) -> String {
    let mut lines = vec!["$timescale 100 ps $end".to_owned()];
    for (index, (path, _)) in scopes.iter().enumerate() {
        lines.extend(
            path.split('.')
                .map(|name| format!("$scope module {name} $end")),
        );
        lines.push("$var wire 1 ! clk $end".to_owned());
        for (port, (name, width)) in PORTS.iter().enumerate() {
            lines.push(format!("$var wire {width} p{index}_{port} {name} $end"));
        }
        lines.extend(path.split('.').map(|_| "$upscope $end".to_owned()));
    }
    lines.push("$enddefinitions $end\n#0".to_owned());
    for cycle in 0..scopes[0].1.0.len() {
        for (index, (_, script)) in scopes.iter().enumerate() {
            let values = script.0[cycle].iter().enumerate();
            lines.extend(values.map(|(port, bits)| format!("b{bits} p{index}_{port}")));
        }
        lines.push(format!(
            "#{}\n0!\n#{}\n1!",
            40 * cycle + 20,
            40 * cycle + 40
        ));
    }
    lines.join("\n") + "\n"
}
