//! `gatepress verilog`.

use crate::args::{CoreFlags, CoreName};
use crate::files::Folder;
use crate::{Status, print};
use anyhow::Result;
use gatepress_testbenches::CoreKind;
use serde_json::json;
use std::path::PathBuf;

/// Write a core as self-contained Verilog-2005, with a FuseSoC file, an instantiation template and a VHDL component
#[derive(clap::Args)]
#[command(after_help = "Examples:
  gatepress verilog srank-enc --coding hw-runs --contexts-log2 12 -o out
  gatepress verilog fpc-enc --in-width 128 --lanes 3 --name squeeze -o out")]
pub struct Args {
    /// The core
    #[arg(value_parser = CoreName)]
    core: CoreKind,
    /// The folder for gatepress_<core>.v, or NAME.v with --name
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: CoreFlags,
}

pub fn run(args: &Args) -> Result<Status> {
    let core = args.flags.core(args.core)?;
    let module = core.module();
    let verilog = core.verilog()?;
    let mut folder = Folder::create(&args.output, &Vec::from_iter(args.flags.files()))?;
    folder.write(&format!("{module}.v"), verilog)?;
    folder.write(&format!("{module}.core"), core.fusesoc_file())?;
    folder.write(&format!("{module}.veo"), core.instantiation())?;
    folder.write(&format!("{module}.vhd"), core.vhdl_component())?;
    let files = folder.commit()?;
    if args.json {
        print::json(&json!({
            "core": args.core.to_string(),
            "options": core.options(),
            "shape": core.shape(),
            "module": module,
            "files": files,
        }))?;
    } else {
        print::line(files.join("\n"))?;
    }
    Ok(Status::Success)
}
