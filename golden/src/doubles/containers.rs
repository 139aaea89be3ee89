//! Files that often hold doubles, but never as nothing but raw ones.

/// What each kind of file holds at an offset.
const SIGNATURES: &[(usize, &[u8], &str)] = &[
    (0, b"CDF\x01", "a NetCDF file"),
    (0, b"CDF\x02", "a NetCDF file"),
    (0, b"CDF\x05", "a NetCDF file"),
    (0, b"MATLAB ", "a MATLAB file"),
    (0, b"\x0e\x03\x13\x01", "an HDF4 file"),
    (0, b"SIMPLE  =", "a FITS file"),
    (0, b"GRIB", "a GRIB file"),
    (0, b"PAR1", "a Parquet file"),
    (0, b"ARROW1", "an Arrow or Feather file"),
    (0, b"SQLite format 3", "an SQLite database"),
    (0, b"\x80\x04\x95", "a Python pickle"),
    (0, b"\x80\x05\x95", "a Python pickle"),
    (0, b"\xd0\xcf\x11\xe0", "an Excel or other Office file"),
    (0, b"II*\0", "a TIFF file"),
    (0, b"MM\0*", "a TIFF file"),
    (0, b"RIFF", "a WAV or other RIFF file"),
    (0, b"PK\x03\x04", "a zip archive (as .npz and .xlsx are)"),
    (0, b"PK\x05\x06", "a zip archive (as .npz and .xlsx are)"),
    (0, b"\x1f\x8b\x08", "a gzip file"),
    (4, b"1AY&SY", "a bzip2 file"),
    (0, b"\xfd7zXZ\0", "an xz file"),
    (0, b"\x28\xb5\x2f\xfd", "a Zstandard file"),
    (0, b"\x04\x22\x4d\x18", "an LZ4 file"),
    (0, b"7z\xbc\xaf\x27\x1c", "a 7z archive"),
    (257, b"ustar", "a tar archive"),
];

/// The kind of binary container that a file starts as.
pub(super) fn kind(start: &[u8]) -> Option<&'static str> {
    let holds =
        |at: usize, bytes: &[u8]| start.get(at..).is_some_and(|rest| rest.starts_with(bytes));
    // A table's header may begin with the same letters, but text has no zero byte or stray control.
    let is_text = !start.iter().any(|byte| matches!(byte, 0..9 | 0x80..));
    let is_sure = |bytes: &[u8]| !is_text || bytes.ends_with(b"=");
    let signed = SIGNATURES
        .iter()
        .find(|&&(at, bytes, _)| holds(at, bytes) && is_sure(bytes));
    // HDF5 may leave a block of any power of two to its user.
    let mut hdf5_offsets = [0].into_iter().chain((9..16).map(|power| 1 << power));
    let is_hdf5 = hdf5_offsets.any(|at| holds(at, b"\x89HDF\r\n\x1a\n"));
    (signed.map(|&(.., kind)| kind))
        .or(is_hdf5.then_some("an HDF5 or NetCDF-4 file"))
        .or(is_matlab_4(start).then_some("a MATLAB file"))
}

/// It has no signature, but opens with a type, two sizes, a flag for complex numbers and a name.
fn is_matlab_4(start: &[u8]) -> bool {
    let Some(words) = start.as_chunks().0.first_chunk::<5>() else {
        return false;
    };
    let [kind, _, _, is_complex, name_bytes] = words.map(u32::from_le_bytes);
    let name = start[20..].get(..name_bytes as usize);
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    kind < 100
        && is_complex <= 1
        && matches!(name, Some([name @ .., 0]) if !name.is_empty() && name.iter().all(is_name))
}

/// The kind of structured text that a file starts as.
pub(super) fn markup_kind(start: &str) -> Option<&'static str> {
    let is_odd = |c: char| c.is_ascii_control() && !c.is_ascii_whitespace();
    let opening: String = start
        .chars()
        .filter(|c| !c.is_whitespace())
        .take(5)
        .collect();
    let opens_as = |marks: &[&str]| marks.iter().any(|mark| opening.starts_with(mark));
    if start.contains(is_odd) {
        None
    } else if opens_as(&["{\"", "[{", "[\"", "[["]) {
        Some("JSON")
    } else {
        opens_as(&["<?xml"]).then_some("XML")
    }
}
