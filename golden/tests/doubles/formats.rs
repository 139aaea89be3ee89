//! Telling raw doubles from text and from containers.

use super::*;

#[test]
fn containers_are_refused_by_their_content() {
    let user_block = [&[0; 1024][..], b"\x89HDF\r\n\x1a\n"].concat();
    let matlab_4 = [[0, 1, 1, 0, 2].map(u32::to_le_bytes).as_flattened(), b"x\0"].concat();
    for (start, kind) in [
        (&b"CDF\x01"[..], "NetCDF"),
        (b"\x89HDF\r\n\x1a\n", "HDF5"),
        (&user_block, "HDF5"),
        (b"SIMPLE  =      T", "FITS"),
        (b"PK\x03\x04", "zip"),
        (b"MATLAB 5.0 MAT-file", "MATLAB"),
        (&matlab_4, "MATLAB"),
        (b"\x1f\x8b\x08", "gzip"),
    ] {
        let file = [start, &raw(&VALUES)].concat();
        for how in ["-", "a.f64", "a.csv", "a.npy", "- column=1"] {
            assert_refused(how, &file, kind);
        }
        assert_eq!(read_bytes("- format=raw", &file[..]), Ok(file));
    }
    for json in ["{\"v\": \"1.5\"}", "[{\"a\":1}]", " {\n \"v\": [1.5]}"] {
        assert_refused("-", json, "JSON");
    }
    assert_reads("a.csv", "GRIB\n1.5\n", &[1.5]);
}

#[test]
fn text_is_never_silently_read_as_raw() {
    let legacy = b"\xcc\xee\xf1\xea\xe2\xe0;1,5\n\xca\xe8\xe5\xe2;2,5\n".to_vec();
    let files = [TABLE, LIST, "1.5,2.5,", "3.141592"]
        .into_iter()
        .flat_map(savings);
    for file in files.chain([legacy]) {
        for name in ["-", "a.f64", "a.dat"] {
            assert_refused(name, &file, "--input-format text");
        }
        assert_eq!(read_bytes("a.csv format=raw", &file[..]), Ok(file));
    }
    assert_refused("a.csv.gz", [0; 8], "a .gz file");
    assert_refused("a format=raw column=1", [0; 8], "no --column");
}

#[test]
fn raw_doubles_are_not_taken_for_text() {
    for seed in 0..3000 {
        let constant = raw(&[seed as f64 / 10.0; 20]);
        for file in [noise(seed, 8 * (seed as usize % 9)), constant] {
            assert_eq!(read_bytes("-", &file[..]), Ok(file));
        }
    }
}
