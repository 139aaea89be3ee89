use std::io::{self, Read};

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

/// Gives one byte for each call, is interrupted before each, and must not be read after its end.
struct Trickle<'a> {
    bytes: Option<&'a [u8]>,
    interrupt: bool,
}

fn trickle(bytes: &[u8]) -> Trickle<'_> {
    Trickle {
        bytes: Some(bytes),
        interrupt: false,
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interrupt = !self.interrupt;
        if self.interrupt {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let mut bytes = self.bytes.take().expect("read after the end");
        let count = bytes.read(&mut buffer[..1])?;
        self.bytes = (count > 0).then_some(bytes);
        Ok(count)
    }
}

fn pack<const MSB: bool>(fields: &[(u64, u32)]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut writer = BitWriter::<_, MSB>::new(&mut file);
    let mut position = 0;
    for &(value, width) in fields {
        writer.put(value, width).unwrap();
        position += u64::from(width);
        assert_eq!(writer.position(), position);
    }
    writer.finish().unwrap();
    assert_eq!(file.len() as u64, position.div_ceil(8));
    file
}

fn assert_unpacks<const MSB: bool>(input: impl Read, fields: &[(u64, u32)]) {
    let mut reader = BitReader::<_, MSB>::new(input);
    for &(value, width) in fields {
        assert_eq!(u64::from(reader.take(width).unwrap()), value);
    }
    let bits: u64 = fields.iter().map(|field| u64::from(field.1)).sum();
    let padding = bits.next_multiple_of(8) - bits;
    assert_eq!((reader.position(), reader.overrun()), (bits, 0));
    assert_eq!(u64::from(reader.remaining().unwrap()), padding);
    assert_eq!(reader.take(32).unwrap(), 0);
    assert_eq!(reader.overrun(), 32 - padding);
    assert_eq!(reader.position(), bits + 32);
}

fn assert_round_trip<const MSB: bool>(fields: &[(u64, u32)]) {
    let file = pack::<MSB>(fields);
    assert_unpacks::<MSB>(&file[..], fields);
    assert_unpacks::<MSB>(trickle(&file), fields);
}

#[test]
fn each_order_fills_its_own_end_of_a_byte() {
    let fields = [
        (1, 1),
        (0, 0),
        (0b011, 3),
        (0x00f0_0000_0000_0001, 56),
        (1, 2),
    ];
    assert_eq!(pack::<MSB_FIRST>(&fields), [0xbf, 0, 0, 0, 0, 0, 0, 0x14]);
    assert_eq!(pack::<LSB_FIRST>(&fields), [0x17, 0, 0, 0, 0, 0, 0, 0x1f]);
}

#[test]
fn fields_cross_buffer_boundaries() {
    let fields: Vec<_> = (0..50_000).map(|value| (value, 23)).collect();
    assert_round_trip::<MSB_FIRST>(&fields);
    assert_round_trip::<LSB_FIRST>(&fields);
}

#[test]
fn bytes_cross_buffer_boundaries() {
    let bytes: Vec<u8> = (0..2 * BUFFER_BYTES + 1).map(|i| (i % 251) as u8).collect();
    let mut copy = Vec::new();
    let (mut reader, mut writer) = (ByteReader::new(&bytes[..]), ByteWriter::new(&mut copy));
    writer.put(reader.byte().unwrap().unwrap()).unwrap();
    while let Some(chunk) = reader.chunk().unwrap() {
        chunk.iter().for_each(|&byte| writer.put(byte).unwrap());
        assert_eq!(reader.position(), writer.position());
    }
    writer.finish().unwrap();
    assert_eq!(copy, bytes);
}

#[test]
fn read_fully_outlasts_short_reads() {
    let (mut input, mut buffer) = (trickle(b"abcde"), [0; 3]);
    assert_eq!(read_fully(&mut input, &mut buffer).unwrap(), 3);
    assert_eq!(read_fully(&mut input, &mut buffer).unwrap(), 2);
    assert_eq!(&buffer, b"dec");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn any_fields_round_trip(raw in prop::collection::vec((any::<u64>(), 0..=32u32), 0..40)) {
        let fields: Vec<_> = raw.iter().map(|&(bits, width)| (bits % (1 << width), width)).collect();
        assert_round_trip::<MSB_FIRST>(&fields);
        assert_round_trip::<LSB_FIRST>(&fields);
    }
}
