//! LSP's message framing. The `lsp-server` crate's reader is not used, because it allocates whatever size a header asks
//! for, stops at the first invalid message, and quotes that message in its error, including any secret keys.

use std::io::{self, BufRead, Read, Write};

pub const MAX_MESSAGE_LEN: u64 = 128 << 20;
const MAX_HEADER_LEN: u64 = 1024;

#[derive(Debug, PartialEq, Eq)]
pub enum Frame {
    Message(Vec<u8>),
    /// The message exceeded the size limit and was skipped. The next frame can still be read.
    TooLarge,
}

/// Reads one frame. Returns `None` at the end of the input. After an error, the start of the next frame cannot be
/// found.
pub fn read(input: &mut impl BufRead) -> io::Result<Option<Frame>> {
    let invalid = |message| io::Error::new(io::ErrorKind::InvalidData, message);
    let mut length = None;
    loop {
        let mut line = String::new();
        if input.take(MAX_HEADER_LEN).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        let header = line.strip_suffix('\n').ok_or_else(|| invalid("a header line does not end"))?.trim();
        if header.is_empty() {
            break;
        }
        let (name, value) = header.split_once(':').ok_or_else(|| invalid("a header has no colon"))?;
        if name.eq_ignore_ascii_case("Content-Length") {
            length = Some(value.trim().parse::<u64>().map_err(|_| invalid("Content-Length is not a number"))?);
        }
    }
    let length = length.ok_or_else(|| invalid("a message has no Content-Length"))?;
    if length > MAX_MESSAGE_LEN {
        io::copy(&mut input.take(length), &mut io::sink())?;
        return Ok(Some(Frame::TooLarge));
    }
    let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(Frame::Message(body)))
}

pub fn write(output: &mut dyn Write, body: &[u8]) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes())?;
    output.write_all(body)?;
    output.flush()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// The fuzzing script varies the seed and the count.
    fn seeded() -> ProptestConfig {
        let from_env = |name, default: u32| std::env::var(name).map_or(default, |text| text.parse().unwrap());
        let rng_seed = prop::test_runner::RngSeed::Fixed(from_env("HASHWRIGHT_FUZZ_SEED", 1).into());
        ProptestConfig {
            cases: from_env("HASHWRIGHT_FUZZ_CASES", 256),
            rng_seed,
            failure_persistence: None,
            ..Default::default()
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn reads_back_what_it_wrote(bodies: Vec<Vec<u8>>) {
            let mut bytes = Vec::new();
            bodies.iter().for_each(|body| write(&mut bytes, body).unwrap());
            let mut input = &bytes[..];
            for body in bodies {
                prop_assert_eq!(read(&mut input).unwrap(), Some(Frame::Message(body)));
            }
            prop_assert_eq!(read(&mut input).unwrap(), None);
        }

        #[test]
        fn a_message_is_never_longer_than_the_input(text in "(Content-Length: ?|[0-9]{1,22}|\r\n|\n|-|:|.){0,12}") {
            if let Ok(Some(Frame::Message(body))) = read(&mut text.as_bytes()) {
                prop_assert!(body.len() < text.len());
            }
        }
    }

    #[test]
    fn skips_an_oversized_message_and_reads_the_next() {
        let header = format!("Content-Length: {}\r\n\r\n", MAX_MESSAGE_LEN + 1);
        let bytes = header
            .as_bytes()
            .chain(io::repeat(b' ').take(MAX_MESSAGE_LEN + 1))
            .chain(&b"Content-Length: 1\r\n\r\n7"[..]);
        let mut input = io::BufReader::new(bytes);
        assert_eq!(read(&mut input).unwrap(), Some(Frame::TooLarge));
        assert_eq!(read(&mut input).unwrap(), Some(Frame::Message(b"7".to_vec())));
    }
}
