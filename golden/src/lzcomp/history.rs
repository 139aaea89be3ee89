//! The bytes that copies can draw on before a block has any of its own.

use std::sync::OnceLock;

/// The length of the preloaded history.
pub const PRELOAD_BYTES: usize = 7168;

/// The preloaded history.
pub(super) fn preloaded() -> Vec<u8> {
    static BYTES: OnceLock<Vec<u8>> = OnceLock::new();
    let bytes = BYTES.get_or_init(|| {
        let small_words = (0..32).flat_map(|high| (0..96).flat_map(move |low| [high, low]));
        let fourfold_bytes = (0..=u8::MAX).flat_map(|byte| [byte; 4]);
        small_words.chain(fourfold_bytes).collect()
    });
    bytes.clone()
}

/// Names the smallest core that has a window of `bytes`, for a message.
pub(super) fn least_window(bytes: u32) -> String {
    format!("--window-log2 {}", bytes.next_power_of_two().ilog2())
}
