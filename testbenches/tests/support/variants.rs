//! The cores that checks over the whole catalogue run on.

use gatepress_testbenches::{Core, CoreKind, OptionKind, Options};

/// Every kind of core. `ONLY_CORE=srank` narrows a run to those whose names start so.
pub fn kinds() -> impl Iterator<Item = CoreKind> {
    let prefix = std::env::var("ONLY_CORE").unwrap_or_default();
    let chosen = |kind: &CoreKind| kind.to_string().starts_with(&prefix);
    let kinds = Vec::from_iter(CoreKind::all().filter(chosen));
    assert!(
        prefix.is_empty() || !kinds.is_empty(),
        "no core is {prefix}"
    );
    kinds.into_iter()
}

/// `base`, and each core that one option turns it into which has other logic and not just another
/// size: another choice, a table, or wider ports.
pub fn variants(base: Core) -> Vec<Core> {
    let with = |options: Options| base.kind().configure(&options).ok();
    let mut all = vec![base.clone()];
    for spec in base.kind().options() {
        let options = || base.options().clone();
        match spec.kind {
            OptionKind::Choice(choices) => {
                let others = choices
                    .iter()
                    .map(|&choice| with(options().with(spec.name, choice)).unwrap());
                all.extend(others.filter(|core| *core != base));
            }
            OptionKind::Table(_) => {
                let counts = Vec::from_iter((0..256u32).map(|byte| 1 + byte * 7 % 61));
                all.push(with(options().with(spec.name, counts)).unwrap());
            }
            OptionKind::Number { max, .. } => {
                let largest = with(options().with(spec.name, max));
                all.extend(largest.filter(|core| core.beat_bytes() != base.beat_bytes()));
            }
            _ => {}
        }
    }
    all
}

/// Every core at its smallest size, in each of its variants.
pub fn smallest_variants() -> impl Iterator<Item = Core> {
    kinds().map(CoreKind::smallest).flat_map(variants)
}

/// Every core at its default size, in each of its variants.
pub fn default_variants() -> impl Iterator<Item = Core> {
    let defaults = kinds().map(|kind| kind.configure(&Options::default()).unwrap());
    defaults.flat_map(variants)
}
