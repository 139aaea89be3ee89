//! gatepress's commands, for this codec.

fn main() -> std::process::ExitCode {
    gatepress::run("rle", [rle::codec()])
}
