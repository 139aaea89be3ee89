//! A short seeded run of the fuzz targets. `scripts/fuzz` runs them for longer, guided by coverage.

mod seeds;
#[path = "../support/mod.rs"]
mod support;
mod targets;

use support::Random;
use targets::TARGETS;

const MUTANTS: usize = 500;

fn mutated(seed: &[u8], random: &mut Random) -> Vec<u8> {
    let mut data = seed.to_vec();
    for _ in 0..=random.below(3) {
        let at = random.below(data.len());
        let end = data.len().min(at + 1 + random.below(8));
        match random.below(6) {
            0 => data.truncate(at + 1),
            1 => data.insert(at, seed[random.below(seed.len())]),
            2 => data[at..end].fill([0, 0xff][random.below(2)]),
            3 if at > 0 => drop(data.drain(at..end)),
            _ => data[at] ^= 1 << random.below(8),
        }
    }
    data
}

#[test]
fn every_parser_accepts_its_seeds_and_withstands_their_mutants() {
    for (name, check) in TARGETS {
        let seeds = seeds::seeds(name);
        for (index, seed) in seeds.iter().enumerate() {
            assert!(check(seed), "{name} refuses seed {index}");
        }
        let mut random = Random(1);
        let mutants = seeds
            .iter()
            .cycle()
            .take(MUTANTS)
            .map(|seed| mutated(seed, &mut random));
        let refusals = mutants.filter(|mutant| {
            let checked = std::panic::catch_unwind(|| check(mutant));
            !checked.unwrap_or_else(|_| panic!("{name} fails on b\"{}\"", mutant.escape_ascii()))
        });
        assert!(refusals.count() > 0, "{name} refuses nothing");
    }
}
