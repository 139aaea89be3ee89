//! Fonts that others made: Debian's, and those of the corpus.

use std::fs;

use gatepress_golden::mtx::{self, Wrapper};

use crate::support::corpus;
use crate::tools::*;

/// Each `.eot` of the corpus, and its original if it has one.
const CORPUS: [(&str, Option<&str>); 6] = [
    ("Cyreal-ppt-hdmx", None),
    ("Exo2-norle", None),
    ("Lato-xor", Some("Lato")),
    ("PTSans-hdmx", Some("PTSans")),
    ("SquadaOne", None),
    ("Ubuntu-rle", Some("Ubuntu")),
];

fn assert_survives(font: &[u8], name: &str) -> Vec<u8> {
    let eot = compress(Wrapper::Eot, font).unwrap();
    let (ours, theirs) = (decompress(&eot).unwrap(), eot2ttf(&eot));
    assert_eq!(differences(font, &ours, &[]), "", "{name}");
    assert_eq!(
        differences(font, &theirs, &["--from-eot2ttf"]),
        "",
        "{name} by eot2ttf"
    );
    eot
}

fn assert_family_survives(stem: &str, families: &[&str], styles: &[&str]) {
    for (family, style) in families
        .iter()
        .flat_map(|f| styles.iter().map(move |s| (f, s)))
    {
        let name = format!("{family}{style}.ttf");
        // Debian 13 moved Liberation 2 to the folder without the number.
        let folders = [format!("{stem}2"), stem.to_owned()];
        let mut paths = folders
            .iter()
            .map(|f| format!("/usr/share/fonts/truetype/{f}/{name}"));
        let font = paths.find_map(|path| fs::read(path).ok());
        let font = font.unwrap_or_else(|| panic!("{name} is not installed; run scripts/test"));
        assert_survives(&font, &name);
    }
}

#[test]
fn dejavu_survives_a_round_trip() {
    let families = ["DejaVuSans", "DejaVuSansMono", "DejaVuSerif"];
    assert_family_survives("dejavu", &families, &["", "-Bold"]);
}

#[test]
fn liberation_survives_a_round_trip() {
    let families = ["LiberationMono", "LiberationSans", "LiberationSerif"];
    let styles = ["-Regular", "-Bold", "-Italic", "-BoldItalic"];
    assert_family_survives("liberation", &families, &styles);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn every_corpus_font_decodes_to_its_original() {
    for (name, original) in CORPUS {
        let eot = corpus(&format!("eot/{name}.eot"));
        let font = decompress(&eot).unwrap();
        assert_eq!(
            differences(&font, &eot2ttf(&eot), &["--from-eot2ttf"]),
            "",
            "{name}"
        );
        // With no original, this still checks the checksums. Lato's maker rewrote its cmap.
        let original = original.map_or(font.clone(), |name| corpus(&format!("eot/{name}.ttf")));
        let flags: &[&str] = if name == "Lato-xor" {
            &["--ignore", "cmap"]
        } else {
            &[]
        };
        assert_eq!(differences(&original, &font, flags), "", "{name}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn our_files_are_at_most_one_percent_larger() {
    for (name, original) in CORPUS {
        let Some(original) = original else { continue };
        let theirs = corpus(&format!("eot/{name}.eot"));
        let ours = assert_survives(&corpus(&format!("eot/{original}.ttf")), name);
        let sizes = format!("{name}: {} bytes against {}", ours.len(), theirs.len());
        println!("{sizes}");
        assert!(ours.len() * 100 <= theirs.len() * 101, "{sizes}");
        // The description of the font, but for the character set, which is its maker's choice.
        assert_eq!(
            (&ours[16..26], &ours[27..60]),
            (&theirs[16..26], &theirs[27..60])
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn recoded_tables_have_the_bytes_that_other_encoders_give() {
    for name in ["Cyreal-ppt-hdmx", "PTSans-hdmx"] {
        let eot = corpus(&format!("eot/{name}.eot"));
        let again = compress(Wrapper::Mtx, &decompress(&eot).unwrap()).unwrap();
        let ([theirs, ..], [ours, ..]) = (unpacked_blocks(&eot), unpacked_blocks(&again));
        for tag in [b"cvt ", b"hdmx"] {
            assert!(
                ours[table(&ours, tag)] == theirs[table(&theirs, tag)],
                "{name}"
            );
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn repacking_the_corpus_blocks_gives_back_their_bytes() {
    for (name, _) in CORPUS {
        let eot = corpus(&format!("eot/{name}.eot"));
        let repacked = unpacked_blocks(&eot).map(|plain| packed(&plain, name != "Exo2-norle"));
        assert!(repacked == mtx::blocks(&eot).unwrap(), "{name}");
    }
}
