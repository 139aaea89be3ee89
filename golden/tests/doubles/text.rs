//! Tables and lists of numbers.

use super::*;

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
