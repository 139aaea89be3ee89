//! `--max-output` and `--frame-size`.

use gatepress_testbenches::internal;
use std::num::NonZeroU64;

#[derive(clap::Args)]
pub struct FrameSize {
    /// Cut plain input into frames of this many bytes, such as 1504 or 4K; a decoder is then given
    /// plain input too, which the golden codec packs frame by frame
    #[arg(id = "frame-size", long = "frame-size", value_name = "N", value_parser = parse_frame_size, allow_negative_numbers = true)]
    pub bytes: Option<NonZeroU64>,
}

#[derive(clap::Args)]
pub struct MaxOutput {
    /// Refuse a file whose output grows past this many bytes; K, M, G and T are powers of 1024
    #[arg(long = "max-output", value_name = "SIZE", default_value = "16G", value_parser = parse_size)]
    pub bytes: u64,
}

fn parse_frame_size(text: &str) -> Result<NonZeroU64, String> {
    NonZeroU64::new(parse_size(text)?).ok_or_else(|| "it must be at least 1".to_owned())
}

fn parse_size(text: &str) -> Result<u64, String> {
    internal::parse_size(text).ok_or_else(|| {
        "a size is a whole number with an optional unit, such as 4096 or 500M".to_owned()
    })
}

#[cfg(test)]
mod tests {
    use super::parse_size;
    use gatepress_testbenches::DEFAULT_MAX_OUTPUT;

    #[test]
    fn sizes_take_units() {
        assert_eq!(parse_size("16G"), Ok(DEFAULT_MAX_OUTPUT));
        assert_eq!(parse_size("3 MiB"), Ok(3 << 20));
        assert_eq!(parse_size("0"), Ok(0));
        for bad in ["", "K", "1.5G", "-1", "7X", "99999999999T"] {
            assert!(parse_size(bad).is_err(), "{bad}");
        }
    }
}
