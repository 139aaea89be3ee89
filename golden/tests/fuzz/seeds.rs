//! Small good inputs for each target to start from.

use super::targets::{ahuff_options, arith_options};
use gatepress_golden::{Result, ahuff, arith, fpc, lzcomp, mtx, srank};
use std::process::Command;

const TEXT: &[u8] =
    b"a beat, a beat that waits, a beat that moves.............................. \0\0\xff\x80";

pub fn seeds(target: &str) -> Vec<Vec<u8>> {
    match target {
        "srank" => Vec::from_iter(srank::Coding::ALL.iter().map(|&coding| {
            made(&[], |file| {
                srank::compress(&srank::Options::new(coding, 11, 2)?, TEXT, file)
            })
        })),
        "fpc" => Vec::from([2, 4, 1024].map(|block| {
            let doubles = [0.0, 1.0, 2.0, 3.0, 3.0, -1e300, 0.1].map(f64::to_le_bytes);
            made(&[], |file| {
                fpc::compress(&fpc::Options::new(3, block)?, doubles.as_flattened(), file)
            })
        })),
        "ahuff" => Vec::from([0, 7, 127, 152, 255].map(|choice| {
            let symbols = [1, 0, 0, 0, 1, 0].repeat(9);
            made(&[choice], |file| {
                ahuff::compress(&ahuff_options(choice), &symbols[..], file)
            })
        })),
        "arith" => Vec::from([0, b'a'].map(|choice| {
            made(&[choice], |file| {
                arith::compress(&arith_options(choice), TEXT, file)
            })
        })),
        "lzcomp" => Vec::from([TEXT.repeat(9), [&[7; 600], TEXT].concat()].map(|plain| {
            made(&[], |file| {
                lzcomp::compress(&lzcomp::Options::default(), &plain[..], file)
            })
        })),
        "mtx" => [mtx::Wrapper::Mtx, mtx::Wrapper::Eot]
            .into_iter()
            .flat_map(packed_fonts)
            .collect(),
        "mtx-blocks" => packed_fonts(mtx::Wrapper::Mtx)
            .iter()
            .map(|file| unpacked_blocks(file))
            .collect(),
        "font" => fonts(),
        "numbers" => number_files(),
        "frequencies" => {
            let row = "1, 2; 3\t40 5 6 7 8 # eight counts\r\n";
            vec![row.repeat(32).into(), utf16(&"9 ".repeat(256))]
        }
        _ => panic!("there is no target {target}"),
    }
}

fn made(prefix: &[u8], write: impl FnOnce(&mut Vec<u8>) -> Result<()>) -> Vec<u8> {
    let mut file = prefix.to_vec();
    write(&mut file).unwrap();
    file
}

fn fonts() -> Vec<Vec<u8>> {
    let build = |kind| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("font.ttf");
        let mut python = Command::new("python3");
        python
            .args(["-c", include_str!("../mtx/build_font.py")])
            .arg(&path)
            .arg(kind);
        assert!(
            python.status().unwrap().success(),
            "fontTools is needed; run scripts/test"
        );
        std::fs::read(path).unwrap()
    };
    vec![build("usual"), build("wild")]
}

fn packed_fonts(wrapper: mtx::Wrapper) -> Vec<Vec<u8>> {
    let pack = |font: &Vec<u8>| {
        made(&[], |file| {
            mtx::compress(&mtx::Options::new(wrapper), &font[..], file)
        })
    };
    fonts().iter().map(pack).collect()
}

fn unpacked_blocks(file: &[u8]) -> Vec<u8> {
    let unpack = |block: Vec<u8>| made(&[], |plain| lzcomp::decompress(&block[..], plain));
    let [tables, pushes, instructions] = mtx::blocks(file).unwrap().map(unpack);
    let lengths = [&pushes, &instructions].map(|block| (block.len() as u16).to_be_bytes());
    [lengths.as_flattened(), &pushes, &instructions, &tables].concat()
}

/// Each starts with the byte that chooses its flags.
fn number_files() -> Vec<Vec<u8>> {
    let npy = |header: &str| {
        let length = (header.len() as u16).to_le_bytes();
        [
            b"\xff\x93NUMPY\x01\0",
            &length[..],
            header.as_bytes(),
            &[0x40; 32],
        ]
        .concat()
    };
    vec![
        b"\x3f1.5\n-2e3\nNaN\n\ninf\n".to_vec(),
        b"\x3bA title\r\ntime;value\r\n1;\"2,5\"\r\n2;-3,25\r\n".to_vec(),
        b"\x37\xef\xbb\xbfa,b\n1,2.5\n3,4\n".to_vec(),
        [&[0x37], &utf16("x\ty\n1\t2\n3\t4.5\n")[..]].concat(),
        npy("{'descr': '<f8', 'fortran_order': False, 'shape': (4,), }\n"),
        npy("{'descr': '>f8', 'fortran_order': False, 'shape': (2, 2), }\n"),
    ]
}

fn utf16(text: &str) -> Vec<u8> {
    [0xfeff]
        .into_iter()
        .chain(text.encode_utf16())
        .flat_map(u16::to_le_bytes)
        .collect()
}
