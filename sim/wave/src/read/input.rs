//! Opens a file, a pipe or standard input, takes off gzip, and tells the format by its first bytes.

use crate::Error;
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

/// Enough to pass over a title above a table.
const HEAD_BYTES: u64 = 4096;
/// The first column of the logic analyser's table.
pub(super) const FIRST_COLUMN: &str = "Sample in Buffer";

pub(super) type Stream = Box<dyn Read + Send>;

/// The binary formats are read out of order, so they need a file.
pub(super) enum Content {
    Vcd(Stream),
    Fst(File),
    Ghw(File),
    /// With the character between its cells.
    IlaCsv(Stream, u8),
}

pub(super) struct Input {
    pub name: PathBuf,
    pub is_file: bool,
    pub content: Content,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let is_stdin = path == Path::new("-");
        let name = PathBuf::from(if is_stdin {
            Path::new("standard input")
        } else {
            path
        });
        let is_file = !is_stdin && path.is_file();
        let open = || -> io::Result<_> {
            if is_stdin {
                return content(Box::new(io::stdin()), None);
            }
            content(Box::new(File::open(path)?), is_file.then_some(path))
        };
        match open() {
            Ok(Ok(content)) => Ok(Self {
                name,
                is_file,
                content,
            }),
            Ok(Err(problem)) => Err(Error::Dump {
                path: name,
                problem,
            }),
            Err(cause) => Err(Error::Read { path: name, cause }),
        }
    }
}

/// The content of `stream`, or why it is no dump. `file` holds the same bytes.
fn content(stream: Stream, mut file: Option<&Path>) -> io::Result<Result<Content, String>> {
    let (mut head, mut stream) = peek(stream)?;
    if head.starts_with(&[0x1f, 0x8b]) {
        (head, stream) = peek(Box::new(Unzipped(MultiGzDecoder::new(stream))))?;
        file = None;
    }
    let packed = |tool| format!("is compressed with {tool}; pipe it in from `{tool} -dc`, as `-`");
    Ok(Ok(match head[..] {
        [] => return Ok(Err("is empty".into())),
        [0x1f, 0x8b, ..] => return Ok(Err("is compressed with gzip twice".into())),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => return Ok(Err(packed("zstd"))),
        [0xfd, b'7', b'z', ..] => return Ok(Err(packed("xz"))),
        [b'B', b'Z', b'h', ..] => return Ok(Err(packed("bzip2"))),
        [b'P', b'K', 3, 4, ..] => {
            let problem = "is a zip archive, as Vivado's .ila files are; export it as VCD or CSV";
            return Ok(Err(problem.into()));
        }
        [b'G', b'H', b'D', b'L', b'w', ..] => Content::Ghw(seekable(stream, file)?),
        [0 | 254, 0, 0, ..] => Content::Fst(seekable(stream, file)?),
        _ => text(stream)?,
    }))
}

fn text(stream: Stream) -> io::Result<Content> {
    let decoded = DecodeReaderBytesBuilder::new()
        .utf8_passthru(true)
        .strip_bom(true)
        .build(stream);
    let (head, stream) = peek(Box::new(decoded))?;
    let head = String::from_utf8_lossy(&head).to_ascii_lowercase();
    let after_column = head.split_once(&FIRST_COLUMN.to_ascii_lowercase());
    let separator =
        after_column.and_then(|(_, rest)| rest.bytes().find(|byte| b",;\t|".contains(byte)));
    Ok(match separator {
        Some(separator) if !head.trim_start().starts_with('$') => {
            Content::IlaCsv(stream, separator)
        }
        _ => Content::Vcd(stream),
    })
}

/// The first bytes, and a stream that still has them. A stream that is cut off among them fails
/// again when its reader gets there.
fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut head = Vec::new();
    match stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head) {
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof || head.is_empty() => Err(error),
        _ => Ok((head.clone(), Box::new(io::Cursor::new(head).chain(stream)))),
    }
}

fn seekable(mut stream: Stream, file: Option<&Path>) -> io::Result<File> {
    if let Some(path) = file {
        return File::open(path);
    }
    let mut copy = tempfile::tempfile()?;
    io::copy(&mut stream, &mut copy)?;
    copy.rewind()?;
    Ok(copy)
}

/// Says of its errors that they are gzip's.
struct Unzipped(MultiGzDecoder<Stream>);

impl Read for Unzipped {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let explain = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("its gzip is damaged or cut off: {error}"),
            )
        };
        self.0.read(buffer).map_err(explain)
    }
}
