//! NumPy's files.

use super::*;

#[test]
fn npy_headers_are_read_in_every_spelling() {
    for header in [
        "{'descr': '<f8', 'fortran_order': False, 'shape': (4L,), }",
        "{u'shape':(2L,2L),u'descr':u'=f8',u'fortran_order':False}\n",
        "{ \"fortran_order\" : True , \"descr\" : \"d\" , \"shape\" : ( 4 , 1 , ) }",
        "{'descr': 'float64', 'fortran_order': False,\n 'shape': (1, 4)}",
    ] {
        let opening = [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..]].concat();
        assert_reads(
            "a.npy",
            [opening, header.into(), raw(&VALUES)].concat(),
            &VALUES,
        );
    }
}

#[test]
fn npy_float64_is_read_in_either_byte_order() {
    let values = [1.5, f64::from_bits(0x7ff0_0000_0000_0001), -0.0, 4.0];
    let big: Vec<u8> = values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect();
    for version in 1..=3 {
        assert_reads(
            "a.npy",
            npy(version, "'<f8'", false, "(4,)", &raw(&values)),
            &values,
        );
        assert_reads("-", npy(version, "'>f8'", false, "(2, 2)", &big), &values);
    }
    assert_reads("a.npy", npy(1, "'<f8'", false, "()", &raw(&[7.0])), &[7.0]);
    assert_reads("a.npy column=2", npy(1, "'<f8'", true, "(0, 3)", &[]), &[]);
}

#[test]
fn npy_columns_follow_the_storage_order() {
    let stored = raw(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    let [by_rows, by_columns] = [false, true].map(|f| npy(1, "'<f8'", f, "(2, 3)", &stored));
    assert_reads("a.npy column=2", &by_rows, &[2.0, 5.0]);
    assert_reads("a.npy column=2", &by_columns, &[3.0, 4.0]);
    assert_reads("a.npy", &by_columns, &[1.0, 3.0, 5.0, 2.0, 4.0, 6.0]);
    let cube = npy(
        1,
        "'<f8'",
        true,
        "(2, 3, 2)",
        &raw(&Vec::from_iter((0..12).map(f64::from))),
    );
    assert_reads(
        "a.npy",
        cube,
        &[0, 6, 2, 8, 4, 10, 1, 7, 3, 9, 5, 11].map(f64::from),
    );
    assert_refused(
        "a.npy",
        npy(1, "'<f8'", true, "(999999, 999999)", &stored),
        "ends after 6",
    );
    assert_refused("a.npy column=4", &by_rows, "no column 4");
    assert_refused("a.npy column=x", &by_rows, "no column names");
}

#[test]
fn other_npy_types_and_damage_are_named() {
    for (description, name) in [
        ("'<f4'", "float32"),
        ("'<i8'", "int64"),
        ("'|u1'", "uint8"),
        ("'<c8'", "complex64"),
        ("'|b1'", "bool"),
        ("'|O'", "objects"),
        ("'<U2'", "strings"),
        ("'<M8[ns]'", "datetime64"),
        ("[('a', '<f8'), ('b', '<f8')]", "structured"),
    ] {
        assert_refused("a.npy", npy(1, description, false, "(1,)", &[0; 8]), name);
    }
    let with_shape = |shape: &str| npy(2, "'<f8'", false, shape, &[0; 16]);
    assert_refused("a.npy", with_shape("(3,)"), "ends after 2 of its 3 values");
    assert_refused("a.npy", with_shape("(1,)"), "more data after");
    assert_refused(
        "a.npy",
        with_shape("(4294967296, 4294967296)"),
        "damaged header",
    );
    assert_refused("a.npy", with_shape(&"(".repeat(5000)), "damaged header");
    assert_refused(
        "a.npy",
        b"\x93NUMPY\x02\0\xff\xff\xff\xff",
        "claims a header",
    );
    assert_refused("a.npy", &with_shape("(2,)")[..30], "ends inside its header");
    assert_refused("a.npy", LIST, "does not start as");
}
