//! What an EOT header repeats of its font's `OS/2` and `name` tables.

use gatepress_golden::mtx::Wrapper;

use crate::tools::*;

fn wrapped_with(tag: &[u8; 4], table: &[u8]) -> Vec<u8> {
    compress(Wrapper::Eot, &with_table(&built_font("usual"), tag, table)).unwrap()
}

/// Each record has a platform, an encoding, a language and a name's number, and then its text.
fn name_table(records: &[([u16; 4], &[u8])]) -> Vec<u8> {
    let count = records.len() as u16;
    let (mut fields, mut strings) = (vec![0, count, 6 + 12 * count], Vec::<u8>::new());
    for &(key, text) in records {
        fields.extend(key);
        fields.extend([text.len() as u16, strings.len() as u16]);
        strings.extend(text);
    }
    let fields = fields.into_iter().flat_map(u16::to_be_bytes);
    fields.chain(strings).collect()
}

fn names(eot: &[u8]) -> [String; 4] {
    let (units, _) = eot[80..].as_chunks();
    let mut units = units.iter().map(|&unit| u16::from_le_bytes(unit));
    [(); 4].map(|()| {
        let bytes = units.nth(1).unwrap();
        let name = Vec::from_iter(units.by_ref().take(usize::from(bytes / 2)));
        String::from_utf16(&name).unwrap()
    })
}

#[test]
fn the_traits_are_those_of_os2() {
    // Each byte holds its own offset, so the table has version 1 and is italic.
    let mut os2 = Vec::from_iter(0..86);
    let eot = wrapped_with(b"OS/2", &os2);
    assert_eq!(eot[16..26], os2[32..42]);
    assert_eq!(eot[27..34], [1, 5, 4, 0, 0, 9, 8]);
    assert_eq!(eot[36..40], [45, 44, 43, 42]);
    assert_eq!(
        eot[48..60],
        [57, 56, 55, 54, 81, 80, 79, 78, 85, 84, 83, 82]
    );

    os2[1] = 0;
    assert_eq!(wrapped_with(b"OS/2", &os2)[52..60], [0; 8]);
    let plain = wrapped_with(b"OS/2", &os2[..77]);
    assert_eq!(plain[27..34], [0, 0x90, 1, 0, 0, 0, 0]);
}

#[test]
fn a_name_is_the_english_one_for_windows_or_else_any() {
    let table = name_table(&[
        ([1, 0, 0, 1], b"Mac"),
        ([1, 0, 0, 2], b"Caf\x8e"),
        ([3, 1, 0x407, 1], b"\0D\0E"),
        ([3, 1, 0x409, 1], b"\0U\0S\xd8\x34\xdd\x1e"),
        ([3, 1, 0x407, 4], b"\0D\0E"),
    ]);
    let names_of = |table| names(&wrapped_with(b"name", table));
    assert_eq!(names_of(&table), ["US\u{1d11e}", "Caf\u{e9}", "", "DE"]);
    assert_eq!(names_of(&table[..table.len() - 1])[3], "");
    assert_eq!(names_of(&table[..20]), [""; 4]);
}
