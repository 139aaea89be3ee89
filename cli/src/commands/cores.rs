//! `gatepress cores`.

use crate::{Status, print, program};
use anyhow::Result;
use gatepress_engine::Role;
use gatepress_testbenches::{Core, OptionKind, OptionSpec, Options};
use serde_json::{Value, json};

/// List the cores with their options and ports
#[derive(clap::Args)]
#[command(after_help = "Example:
  gatepress cores --json")]
pub struct Args {
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

const PORTS: &str = "\
Every core is an AXI4-Stream block with these ports. tkeep has one bit for each byte of tdata.
  in   clk, rst, s_axis_tdata, s_axis_tkeep, s_axis_tlast, s_axis_tvalid, m_axis_tready
  out  s_axis_tready, m_axis_tdata, m_axis_tkeep, m_axis_tlast, m_axis_tuser, m_axis_tvalid";

pub fn run(args: &Args) -> Result<Status> {
    let cores = program::cores().map(|kind| kind.configure(&Options::default()));
    let cores = cores.collect::<Result<Vec<_>, _>>()?;
    if args.json {
        print::json(&json!({ "cores": Vec::from_iter(cores.iter().map(core_json)) }))?;
    } else {
        cores
            .iter()
            .try_for_each(|core| print::line(core_text(core)))?;
        print::line(PORTS)?;
    }
    Ok(Status::Success)
}

fn core_text(core: &Core) -> String {
    let kind = core.kind();
    let (input, output) = core.beat_bytes();
    let mut text = format!(
        "{kind}: {}\n  module {}, s_axis_tdata[{}:0], m_axis_tdata[{}:0]\n",
        kind.codec().summary(),
        kind.module(),
        8 * input - 1,
        8 * output - 1
    );
    for spec in kind.options() {
        let flag = format!("--{} {}", spec.name, spec.usage());
        text += &format!(
            "  {flag:25} {} [default: {}]\n",
            spec.help,
            spec.default_value()
        );
    }
    text
}

fn core_json(core: &Core) -> Value {
    let kind = core.kind();
    let mut ports = vec![json!({ "name": "clk", "direction": "input", "width": 1 })];
    ports.extend(core.pins().iter().map(|pin| {
        let direction = if pin.role == Role::Input {
            "input"
        } else {
            "output"
        };
        json!({ "name": pin.name, "direction": direction, "width": pin.width })
    }));
    json!({
        "name": kind.to_string(),
        "codec": kind.codec().name(),
        "summary": kind.codec().summary(),
        "module": kind.module(),
        "options": Vec::from_iter(kind.options().map(option_json)),
        "ports": ports,
    })
}

fn option_json(spec: OptionSpec) -> Value {
    let mut option =
        json!({ "name": spec.name, "help": spec.help, "default": spec.default_value() });
    match spec.kind {
        OptionKind::Number { min, max, .. } => {
            (option["min"], option["max"]) = (min.into(), max.into())
        }
        OptionKind::Size => (option["min"], option["max"]) = (1.into(), u32::MAX.into()),
        OptionKind::Choice(choices) => option["choices"] = choices.into(),
        _ => {}
    }
    option
}
