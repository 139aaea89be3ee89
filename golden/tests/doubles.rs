//! Doubles from raw, NumPy and text files, as people save them.

mod support;

use std::io::{self, Read};
use std::path::Path;

use gatepress_golden::doubles::{Column, Format, Options, Reader};
use support::{Random, Trickle, noise};

const VALUES: [f64; 4] = [1.5, -2250.25, 0.001, 42.0];
const TABLE: &str = "day,site,depth\n2024-01-02,Köln,1.5\n2024-01-03,Oslo,-2250.25\n\
                     2024-01-04,New York,0.001\n2024-01-05,Bern,42\n";
const LIST: &str = "1.5\n-2250.25\n0.001\n42\n";

/// Reads a file, given its name and then flags, as in `a.csv column=2 decimal=comma`.
fn read_bytes(how: &str, file: impl Read) -> Result<Vec<u8>, String> {
    read_with_notes(how, file).map(|(bytes, _)| bytes)
}

fn read_with_notes(how: &str, file: impl Read) -> Result<(Vec<u8>, String), String> {
    let (mut words, mut options) = (how.split(' '), Options::default());
    let path = words.next().filter(|&name| name != "-").map(Path::new);
    for (flag, value) in words.map(|word| word.split_once('=').unwrap_or((word, ""))) {
        match flag {
            "format" => options.format = Some(value.parse().unwrap()),
            "column" => options.column = Some(value.parse().unwrap()),
            "header" => options.header = Some(value == "yes"),
            "all" => options.all_columns = true,
            "nan" => options.missing_as_nan = true,
            _ => options.decimal = Some(value.parse().unwrap()),
        }
    }
    let mut reader = Reader::new(&options, path, file).map_err(|error| error.to_string())?;
    let mut bytes = Vec::new();
    reader
        .read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    Ok((bytes, reader.notes().join("\n")))
}

fn raw(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

#[track_caller]
fn assert_reads(how: &str, file: impl AsRef<[u8]>, values: &[f64]) {
    let shown = String::from_utf8_lossy(file.as_ref());
    assert_eq!(
        read_bytes(how, Trickle(file.as_ref())),
        Ok(raw(values)),
        "{how}: {shown:?}"
    );
}

#[track_caller]
fn assert_refused(how: &str, file: impl AsRef<[u8]>, cause: &str) {
    let (result, shown) = (
        read_bytes(how, file.as_ref()),
        String::from_utf8_lossy(file.as_ref()),
    );
    assert!(
        result
            .as_ref()
            .is_err_and(|message| message.contains(cause)),
        "{how}: {shown:?}: {result:?}"
    );
}

/// An empty `note` stands for none.
#[track_caller]
fn assert_noted(how: &str, file: &str, values: &[f64], note: &str) {
    let (bytes, notes) = read_with_notes(how, file.as_bytes()).unwrap();
    assert_eq!(bytes, raw(values), "{how}: {file:?}");
    assert!(
        notes.contains(note) && notes.is_empty() == note.is_empty(),
        "{how}: {file:?}: {notes}"
    );
}

/// The same text in each encoding and with each kind of line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut files = vec![text.chars().map(|c| c as u8).collect()];
    for text in [
        text,
        &marked,
        &text.replace('\n', "\r\n"),
        &text.replace('\n', "\r"),
        text.trim_end(),
    ] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    files
}

fn npy(version: u8, description: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': {description}, 'fortran_order': {order}, 'shape': {shape}, }}   \n");
    let length = &(header.len() as u32).to_le_bytes()[..if version == 1 { 2 } else { 4 }];
    [
        b"\x93NUMPY",
        &[version, 0][..],
        length,
        header.as_bytes(),
        data,
    ]
    .concat()
}

#[test]
fn every_saving_of_a_table_gives_the_same_doubles() {
    let quoted = format!(
        "\"{}\"",
        TABLE
            .trim_end()
            .replace(',', "\",\"")
            .replace('\n', "\"\n\"")
    );
    for text in [
        TABLE.to_owned(),
        TABLE.replace(',', ";"),
        TABLE.replace(',', ";").replace('.', ","),
        TABLE.replace(',', "\t").replace('.', ","),
        TABLE.replace(',', " | "),
        TABLE
            .replace("New York", "\"New York\"")
            .replace(',', "   "),
        TABLE
            .replace("Oslo", "\"a, \"\"b\"\"\nc\"")
            .replace(',', ", "),
        TABLE.replace('\n', ",\n"),
        TABLE.replace('\n', "\n\n  \n,,\n"),
        TABLE.replace("depth\n", "DEPTH \n,,[m]\n"),
        TABLE.replace("42\n", "42\n# it's \"done\n"),
        format!("# {TABLE}"),
        format!("sep=,\n{TABLE}"),
        format!("Depth\nSurvey 7, part 2\nRows,4\n\n{TABLE}"),
        format!("```csv\n{TABLE}```\n"),
        quoted.replace('.', ","),
        quoted,
    ] {
        for file in savings(&text) {
            for how in ["a.csv", "a.TXT column=3", "- column=depth"] {
                assert_reads(how, &file, &VALUES);
            }
        }
    }
}

#[test]
fn every_saving_of_a_list_gives_the_same_doubles() {
    for text in [
        LIST.to_owned(),
        LIST.replace('.', ","),
        LIST.replace('\n', ";\n").replace('.', ","),
        LIST.replace('\n', ",\n"),
        LIST.replace('\n', " \n\n\t"),
        format!("depth\n{LIST}"),
        format!("Depths of run 7, 2024\n\ndepth (m)\n{LIST}\u{1a}"),
        "+1.5E0\n-2.25025D+03\n1e-3\n42.\n".to_owned(),
    ] {
        for file in savings(&text) {
            assert_reads("a.txt", file, &VALUES);
        }
    }
}

#[test]
fn special_values_and_hard_roundings_are_exact() {
    let (nan, infinity) = (f64::NAN, f64::INFINITY);
    let text = "NaN\nnan\n-inf\nInfinity\n\u{2212}∞\n-0\n5e-324\n9007199254740993\n";
    let values = [
        nan,
        nan,
        -infinity,
        infinity,
        -infinity,
        -0.0,
        5e-324,
        9007199254740992.0,
    ];
    assert_reads("a.csv", text, &values);
    assert_refused(
        "a.csv",
        "1\n1e999\n",
        "line 2, column 1: `1e999` is too large",
    );
}

#[test]
fn long_file_is_read_past_its_sample_and_faults_keep_their_line() {
    let mut random = Random(1);
    let values: Vec<f64> = (0..9000)
        .map(|_| f64::from_bits(random.word() >> 2))
        .collect();
    let text: String = values
        .iter()
        .map(|value| format!("a;{value:e}\r\n").replace('.', ","))
        .collect();
    assert_eq!(read_bytes("a.csv", text.as_bytes()), Ok(raw(&values)));
    assert_refused(
        "a.csv",
        text + "a;1.5",
        "line 9001, column 2: `1.5` has a point",
    );
}

#[test]
fn bad_cell_is_never_taken_for_a_header() {
    for bad in [
        "n/a",
        "NULL",
        "#DIV/0!",
        "\"\"",
        "(1.5)",
        "1.5-",
        "1.5kg",
        "about 1.5",
        "１.５",
    ] {
        assert_refused("a.csv", LIST.replace("1.5", bad), "line 1");
        assert_refused("a.csv", LIST.replace("42", bad), "line 4");
        for how in ["a.csv", "a.csv column=3", "a.csv column=depth"] {
            assert_refused(how, TABLE.replace("1.5", bad), "line 2, column 3");
        }
    }
    assert_refused(
        "a.csv",
        TABLE.replace("1.5", "oops"),
        "line 2, column 3: `oops`",
    );
    assert_refused(
        "a.csv column=2",
        "1,oops\n2,2.5\n3,3.5\n",
        "line 1, column 2: `oops`",
    );
    assert_refused(
        "a.csv column=x",
        "x\noops\n2.5\n",
        "line 2, column 1: `oops`",
    );
    assert_refused(
        "a.csv",
        TABLE.replace("42", ""),
        "line 5, column 3: the cell is empty",
    );
}

#[test]
fn rows_that_do_not_fit_are_refused() {
    assert_refused(
        "a.csv",
        TABLE.replace("2250", "2,250"),
        "line 3: this row has 4 fields",
    );
    assert_refused(
        "a.csv",
        TABLE.replace("Oslo,", ""),
        "line 3: this row has 2 fields",
    );
    assert_refused(
        "a.csv column=2",
        "1.5\n2,2.5\n3,3.5\n",
        "line 1: this row has 1",
    );
    assert_refused(
        "a.csv column=2",
        "a,1,500.5\nb,2.5\nc,3.5\n",
        "line 1: this row has 3",
    );
    assert_refused(
        "a.csv",
        TABLE.replace("Bern", "\"Bern"),
        "line 5: a quotation mark",
    );
    assert_refused(
        "a.csv",
        format!("{TABLE}Total,,7\n"),
        "line 6: the last row sums up",
    );
    assert_refused(
        "a.csv",
        "a,1.5\n#2,2.5\nc,3.5\n",
        "line 2: this may be a comment",
    );
    assert_refused(
        "a.csv column=v",
        "t,v\na,1,5\nb,2,5\n",
        "line 1: the header has 2 names",
    );
    assert_refused(
        "a.csv",
        "a,1.5\nb,c,2.5\nd,e,3.5\n",
        "line 1: this row has 2",
    );
    for empty in ["", "\n\n", "day,depth\n"] {
        assert_refused("a.csv", empty, "no numbers");
    }
}

#[test]
fn ambiguous_commas_and_points_need_an_option() {
    let pairs = "1,5\n2,25\n";
    for how in ["a.csv", "a.csv column=1"] {
        assert_refused(how, pairs, "line 1: `1,5` may be one number");
    }
    assert_reads("a.csv decimal=comma", pairs, &[1.5, 2.25]);
    assert_reads("a.csv decimal=point column=1", pairs, &[1.0, 2.0]);
    assert_reads("a.csv column=2", pairs, &[5.0, 25.0]);
    assert_reads("a.csv column=x", format!("x\n{pairs}"), &[1.5, 2.25]);
    assert_reads("a.csv column=x", format!("x,y\n{pairs}"), &[1.0, 2.0]);
    assert_reads("a.txt column=1", "1,5 2,5\n3,5 4,5\n", &[1.5, 3.5]);
    assert_reads("a.csv", "Survey, 2024\na;1,5\nb;2,5\n", &[1.5, 2.5]);
    assert_reads("a.csv column=v", "tags,v\na;7;b,1.5\n", &[1.5]);
    assert_reads("a.csv column=1", "0.5,1\n1,5\n2,5\n", &[0.5, 1.0, 2.0]);
    assert_reads("a.csv", "Room 1,5\nRoom 2,25\n", &[5.0, 25.0]);

    assert_refused(
        "a.csv",
        "999\n\"1,234\"\n",
        "line 2, column 1: the comma in `1,234` may be",
    );
    assert_reads("a.csv", "a;1,234\n", &[1.234]);
    assert_reads("a.csv", "a;1.234\n", &[1.234]);
    assert_refused(
        "a.csv column=2",
        "0,5;1.234\n",
        "the point in `1.234` may be",
    );
    assert_refused(
        "a.csv",
        "a;1.234\nb;2,5\n",
        "line 1, column 2: `1.234` has a point",
    );
    assert_refused("a.csv", "a;2,5\nb;1.234,5\n", "thousands separators");
}

#[test]
fn columns_are_chosen_or_listed() {
    let table = "t,x,X,x y,2020\n0,1,2,3,4\n";
    assert_reads("a.csv column=X", table, &[2.0]);
    assert_reads("a.csv column=2020", table, &[4.0]);
    assert_reads("a.csv column=2", ",0\n0,1.5\n1,2.5\n", &[1.5, 2.5]);
    assert_reads("a.csv column=Höhe", b"H\xf6he;b\n1;2\n", &[1.0]);
    assert_refused(
        "a.csv",
        "t,v\n0,1.5\n",
        "choose one with --column: 1 `t`, 2 `v`",
    );
    assert_refused(
        "a.csv column=z",
        TABLE,
        "no column `z`; the columns are 1 `day`, 2 `site`, 3 `depth`",
    );
    assert_refused("a.csv column=42", "a,1.5\nb,42\n", "no column 42");
    assert_refused(
        "a.csv column=site",
        TABLE,
        "line 2, column 2: `Köln` is not a number",
    );
    assert_refused(
        "a.csv column=v",
        "v,v\n1,2.5\n",
        "two columns are named `v`",
    );
    assert!("0".parse::<Column>().is_err() && "xml".parse::<Format>().is_err());
}

#[test]
fn a_first_row_that_counts_from_zero_needs_a_word_on_the_header() {
    for (how, file, values) in [
        ("a.csv", "0\n1.5\n2.5\n", [0.0, 1.5, 2.5]),
        (
            "a.csv column=2",
            "0,1,2\n7.5,1.5,0\n8.5,2.5,0\n",
            [1.0, 1.5, 2.5],
        ),
    ] {
        assert_refused(how, file, "--header yes or --header no");
        assert_noted(&format!("{how} header=yes"), file, &values[1..], "");
        assert_noted(&format!("{how} header=no"), file, &values, "");
    }
    assert_noted("a.csv", "t\n0\n1.5\n", &[0.0, 1.5], "");
    assert_noted("a.csv", "0.0\n1.5\n", &[0.0, 1.5], "");
    assert_refused("a.csv header=no", "t\n1.5\n", "line 1, column 1: `t`");
    assert_refused("a.csv header=no column=t", "t\n1.5\n", "no names");
}

#[test]
fn a_doubtful_header_and_rows_passed_over_are_noted() {
    for file in [
        "2019,2020\n1.5,2.5\n",
        "id,2020\n1,2.5\n",
        "site,2020,2021\nA,2.5,3.5\n",
    ] {
        assert_noted(
            "a.csv column=2",
            file,
            &[2020.0, 2.5],
            "line 1 is read as data",
        );
        assert_noted("a.csv column=2 header=yes", file, &[2.5], "");
    }
    assert_noted(
        "a.csv",
        "v\nerror\nerror\n2.5\n",
        &[2.5],
        "lines 1 to 3 are passed over",
    );
    assert_noted(
        "a.csv",
        "first of all 1.5\n2.5\n3.5\n",
        &[2.5, 3.5],
        "line 1 is passed over",
    );
    assert_noted(
        "a.csv",
        "1.5\n\n2.5\n\n",
        &[1.5, 2.5],
        "the empty row on line 2",
    );
    assert_noted(
        "a.csv column=v",
        "t,v\n,\n1,2.5\n,\n",
        &[2.5],
        "2 empty rows are passed over, from line 2",
    );
    for quiet in [TABLE, LIST, &format!("sep=,\n{TABLE}\n\n")] {
        assert_noted("a.csv", quiet, &VALUES, "");
    }
}

#[test]
fn missing_cells_are_nan_under_a_flag() {
    let nan = f64::NAN;
    let file = "t,v\n,\n1,1.5\n2,\n3,n/a\n,\n";
    assert_refused(
        "a.csv column=v",
        file,
        "line 4, column 2: the cell is empty; give --missing-as-nan",
    );
    assert_noted("a.csv column=v nan", file, &[nan, 1.5, nan, nan, nan], "");
    assert_noted("a.csv nan", "v\n\"\"\n1.5\n", &[nan, 1.5], "");
    assert_noted("a.txt nan", "[1.5, null]", &[1.5, nan], "");
    assert_refused("a.csv nan", "1.5\noops\n", "`oops` is not a number");
}

#[test]
fn a_comment_may_follow_a_value() {
    for file in [
        "1.5 # first\n2.5\n3.5\n",
        "1.5#a\n2.5 #b c\n3.5 # 7, 8; 9\n",
        "a,1.5 # x, 9\nb,2.5\nc,3.5\n",
        "a 1.5 # 9\nb 2.5\nc 3.5 #c\n",
        "12 #3 Main St,1.5\nb,2.5\nc,3.5\n",
    ] {
        assert_noted("a.txt", file, &[1.5, 2.5, 3.5], "");
    }
    assert_refused("a.txt column=2", "1 2.5\n2 #N/A\n", "line 2");
}

#[test]
fn lists_in_brackets_and_whole_matrices_are_read_in_order() {
    for text in [
        "[1.5, -2250.25, 0.001, 42]\n",
        "[ 1.5  -2250.25\n  0.001  42. ]",
        "[\n  1.5,\n  -2250.25,\n  1e-3,\n  42,\n]",
        "[[1.5,-2250.25],\n [0.001,42]]",
    ] {
        for file in savings(text) {
            assert_reads("a.txt", &file, &VALUES);
            assert_refused("a.json", &file, "--input-format text");
        }
    }
    let long = Vec::from_iter((0..200_000).map(|step| f64::from(step) / 7.0));
    assert_eq!(
        read_bytes("a.txt", format!("{long:?}").as_bytes()),
        Ok(raw(&long))
    );
    assert_reads("a.txt", "[0] 1.5\n[1] 2.5\n", &[1.5, 2.5]);
    for (file, cause) in [
        ("[1.5 2.5 ... 8.5]", "not printed"),
        ("[1.5,, 2.5]", "left out"),
        ("[1.5, 2.5", "ends inside"),
        ("[1.5] 2.5", "text follows"),
        ("(1.5, 2.5, 3.5)", "looks like a list"),
        ("x = [1.5, 2.5, 3.5]", "looks like a list"),
        ("{\"v\": [1.5, 2.5, 3.5]}", "looks like a list"),
    ] {
        assert_refused("a.txt", file, cause);
    }
    for matrix in [
        "1.5 -2250.25\n0.001 42\n",
        "a;b\n1,5;-2250,25\n0,001;42\n",
        "1.5,-2250.25,0.001,42",
    ] {
        assert_refused("a.txt", matrix, "--all-columns");
        assert_reads("a.txt all", matrix, &VALUES);
    }
    assert_refused("a.csv all", TABLE, "line 2, column 1");
}

#[test]
fn a_separator_inside_quotes_separates_nothing() {
    for inner in [";", "|", "\t", " "] {
        let file = format!("id,gps,v\n1,\"52.5{inner}13.4\",1.5\n2,\"52.6{inner}13.5\",2.5\n");
        assert_reads("a.csv column=3", file, &[1.5, 2.5]);
    }
    assert_reads("a.csv", "5\" pipe;1,5\n6\" pipe;2,5\n", &[1.5, 2.5]);
}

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

#[test]
fn endless_lines_and_quotes_are_cut_off() {
    let endless_line = read_bytes("a.csv", io::repeat(b'1'));
    assert!(endless_line.unwrap_err().contains("over 1 MiB"));
    let endless_quote = read_bytes("a.csv", b"1\n\"".chain(io::repeat(b'\n')));
    assert!(
        endless_quote
            .unwrap_err()
            .contains("line 2: a quotation mark")
    );
}

#[test]
fn reader_keeps_failing_after_a_fault() {
    let path = Some(Path::new("a.csv"));
    let mut reader = Reader::new(&Options::default(), path, &b"1\nx\n2\n"[..]).unwrap();
    for _ in 0..2 {
        assert_eq!(
            reader.read(&mut [0; 64]).unwrap_err().kind(),
            io::ErrorKind::InvalidData
        );
    }
}

#[test]
fn mutated_files_give_whole_doubles_or_one_line() {
    let array = npy(1, "'<f8'", true, "(2, 2)", &raw(&VALUES));
    let (mut random, alphabet) = (Random(1), b"\n\r\t ,;.\"#'()[0123456789-e\xff\xfe\0");
    for round in 0..6000 {
        let mut file = [TABLE.as_bytes(), LIST.as_bytes(), &array][round % 3].to_vec();
        for _ in 0..=random.below(6) {
            let at = random.below(file.len());
            file[at] = alphabet[random.below(alphabet.len())];
        }
        match read_bytes(
            ["a.csv", "a.csv column=2", "a.csv column=depth"][random.below(3)],
            &file[..],
        ) {
            Ok(bytes) => assert_eq!(bytes.len() % 8, 0),
            Err(message) => assert!(!message.contains(['\n', '\r']), "{message}"),
        }
    }
}
