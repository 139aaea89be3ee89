//! `compress` and `decompress`.

use crate::support::{Desk, noise, prose};
use gatepress_testbenches::{Codec, Plain};
use sha2::{Digest, Sha256};

fn streaming_codecs() -> impl Iterator<Item = Codec> {
    Codec::all().filter(|codec| codec.plain() != Plain::Font)
}

#[test]
fn files_and_pipes_come_back_whole() {
    let desk = Desk::new();
    desk.write("plain", noise(8000).repeat(10))
        .write("empty", "");
    for codec in streaming_codecs() {
        for file in ["plain", "empty"] {
            desk.ok(&format!(
                "gatepress compress {codec} {file} -o packed && gatepress decompress {codec} packed -o back &&
                 cmp back {file} && gatepress compress {codec} < {file} | cmp - packed &&
                 cat packed | gatepress decompress {codec} - -o - | cmp - {file}"
            ));
        }
    }
}

#[test]
fn options_reach_the_header_and_come_back_from_it() {
    let desk = Desk::new();
    desk.write("plain", prose(800));
    desk.ok(
        "gatepress compress srank --coding hw-runs --contexts-log2=11 --order 2 plain -o packed",
    );
    assert_eq!(desk.read("packed")[..10], *b"srank#1r\x0b\x02");
    desk.ok("gatepress decompress srank --coding hw packed | cmp - plain");
}

#[test]
fn bad_options_are_named_with_their_range() {
    let desk = Desk::new();
    desk.write("in", prose(80));
    for (arguments, cause) in [
        (
            "srank --contexts-log2 19",
            "--contexts-log2 is 19, but must be a whole number from 11 to 18",
        ),
        (
            "srank --order -1",
            "--order is -1, but must be a whole number from 1 to 3",
        ),
        ("srank --order two", "--order is two"),
        ("srank --coding zip", "must be one of full, hw, hw-runs"),
        ("fpc --block 3", "--block is 3, but must be an even"),
        ("fpc --table-log2 99999999999", "from 0 to 28"),
        ("ahuff --symbols 257", "except 257 and 258"),
        (
            "fpc --order 2",
            "fpc has no option --order; it has --table-log2, --block",
        ),
        ("srank --blocks folder", "--blocks is for fonts"),
        ("srank --max-output lots", "a size is a whole number"),
    ] {
        desk.refused(&format!("gatepress compress {arguments} in -o out"), cause);
    }
}

#[test]
fn bad_input_is_named_and_leaves_the_old_output() {
    let desk = Desk::new();
    desk.write("plain", noise(200_004)).write("out", "precious");
    desk.ok("mkdir folder && gatepress compress srank plain -o packed && head -c -5 packed > cut");
    let mut corrupt = desk.read("packed");
    *corrupt.iter_mut().nth_back(1).unwrap() ^= 1;
    desk.write("corrupt", corrupt);
    for (arguments, cause) in [
        ("compress srank absent", "cannot read absent: No such file"),
        ("compress srank $'two\\nlines'", "cannot read two\\nlines"),
        (
            "compress srank folder",
            "cannot read folder: it is a folder",
        ),
        ("compress fpc plain", "multiple of 8"),
        ("compress ahuff --symbols 16 plain", "plain: "),
        ("decompress srank cut", "cut: the srank data is truncated"),
        (
            "decompress srank corrupt",
            "corrupt: the srank data is corrupt",
        ),
        (
            "decompress srank plain",
            "plain: the srank data is corrupt at byte 0",
        ),
        ("decompress fpc < /dev/null", "standard input: "),
        ("compress mtx plain", "plain: "),
    ] {
        desk.refused(&format!("gatepress {arguments} -o out"), cause);
        desk.refused(&format!("gatepress {arguments} -o new"), cause);
        assert_eq!(desk.text("out"), "precious");
    }
}

#[test]
fn a_short_bad_input_sends_nothing_down_a_pipe() {
    let desk = Desk::new();
    desk.write("plain", noise(20_000))
        .write("ragged", noise(11));
    desk.refused("gatepress compress fpc ragged", "multiple of 8");
    for codec in ["srank", "fpc", "arith", "lzcomp"] {
        desk.ok(&format!(
            "gatepress compress {codec} plain | head -c -9 > cut"
        ));
        desk.refused(&format!("gatepress decompress {codec} cut"), "cut: ");
    }
}

#[test]
fn a_fonts_wrapper_follows_its_name_and_its_blocks_can_be_kept() {
    let desk = Desk::new();
    desk.ok(
        "ln -s /usr/share/fonts/truetype/dejavu/DejaVuSansMono-Bold.ttf font.ttf
             gatepress compress mtx font.ttf -o font.EOT --blocks made &&
             gatepress compress mtx font.ttf -o font.mtx &&
             gatepress decompress mtx font.EOT -o back.ttf --blocks found/inside &&
             diff -r made found/inside && gatepress decompress mtx font.mtx | cmp - back.ttf &&
             gatepress decompress lzcomp made/block3.lzcomp -o instructions",
    );
    assert_eq!(desk.read("font.EOT")[34..36], *b"LP");
    assert!(desk.read("font.EOT").len() > desk.read("font.mtx").len());
    desk.refused(
        "gatepress decompress mtx instructions -o out --blocks new/deep",
        "instructions: ",
    );
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_first_known_answer_of_each_command_line_is_met() {
    let shared = std::env::var("GATEPRESS_SHARED").unwrap();
    let table = std::fs::read_to_string(format!("{shared}/known-answers.tsv")).unwrap();
    let mut seen = std::collections::HashSet::new();
    let desk = Desk::new();
    for row in table.lines().skip(1) {
        let [arguments, input, _, sha256] = Vec::from_iter(row.split('\t'))[..] else {
            panic!("{row}");
        };
        if seen.insert(arguments) {
            desk.ok(&format!(
                r#"(cd "$GATEPRESS_SHARED/corpus" && gatepress compress {arguments} {input}) > out"#
            ));
            assert_eq!(
                format!("{:x}", Sha256::digest(desk.read("out"))),
                sha256,
                "{row}"
            );
        }
    }
    assert!(seen.len() > 20);
}
