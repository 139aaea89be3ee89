use crate::support::{Folder, vcd};
use gatepress_wave::{Dump, Picture};

fn picture() -> Picture {
    let variables = ["wire 1 ! clk", "wire 1 v valid", "wire 36 d data"];
    let body = "#0 0! 0v bx d #5 1! 1v b10100101 d #10 0! #15 1! #20 0! #25 1! 0v #30 0! #35 1!";
    let folder = Folder::new();
    let dump = Dump::open(folder.file("run", vcd(&variables, body))).unwrap();
    let [clock, signals @ ..] =
        ["clk", "valid", "data"].map(|name| dump.find(name).unwrap().clone());
    let mut picture = Picture::new(
        dump.timescale(),
        ["valid", "data"].into_iter().zip(&signals),
    );
    let mut edges = dump.edges(&clock, &signals).unwrap();
    while let Some(edge) = edges.advance().unwrap() {
        picture.push(edge, &edges);
    }
    picture.mark(2);
    picture
}

#[test]
fn text_shows_levels_words_lanes_and_the_mark() {
    let expected = [
        r"cycle        0        1        2        3",
        r"valid       _________/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\________",
        r"data[35:32] |x       |0",
        r"data[31:0]  |xxxxxxxx|000000a5",
        r"                               ^^^^^^^^ 25 ns",
    ];
    assert_eq!(picture().text(), expected.join("\n"));
}

#[test]
fn svg_shows_the_same_and_keeps_a_caption_as_text() {
    let mut picture = picture();
    picture.caption("<b> & co");
    let svg = picture.svg();
    for text in [">valid<", ">000000a5<", ">25 ns<", ">&lt;b&gt; &amp; co<"] {
        assert_eq!(svg.matches(text).count(), 1, "{text}");
    }
}
