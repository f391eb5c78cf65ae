//! The headers that describe the next member: pax records, and GNU's long names.

use super::{invalid_header, padding_after, read_exact, size_of, skip};
use crate::HashingError;
use crate::unpacking::errors;
use std::io::BufRead;
use tar::Header;

/// The size limit of an extended header. It is large because macOS stores resource forks and other extended attributes
/// in pax records.
const MAX_EXTENSION_LEN: u64 = 16 << 20;
const MAX_NAME_LEN: usize = 64 << 10;

type PaxRecord = (Vec<u8>, Vec<u8>);

#[derive(Default)]
pub struct Extensions {
    long_name: Option<Vec<u8>>,
    long_link: Option<Vec<u8>>,
    records: Option<Vec<PaxRecord>>,
}

impl Extensions {
    pub fn is_empty(&self) -> bool {
        self.long_name.is_none() && self.long_link.is_none() && self.records.is_none()
    }

    /// Reads the body of an extended header. Returns false without reading if `header` is a regular member header.
    pub fn read_extension(&mut self, header: &Header, reader: &mut dyn BufRead) -> Result<bool, HashingError> {
        let type_flag = header.as_old().linkflag[0];
        if !b"LKxXgV".contains(&type_flag) {
            return Ok(false);
        }
        let mut body = read_body(header, reader)?;
        let is_repeated = match type_flag {
            b'L' | b'K' => {
                body.truncate(memchr::memchr(0, &body).unwrap_or(body.len()));
                let field = if type_flag == b'L' { &mut self.long_name } else { &mut self.long_link };
                field.replace(body).is_some()
            }
            b'x' | b'X' => self.records.replace(parse_records(&body)?).is_some(),
            b'g' if parse_records(&body)?.iter().any(|(key, _)| changes_content(key)) => {
                return Err(errors::unsupported("A global pax header that sets names or sizes is not supported."));
            }
            b'V' if !body.is_empty() => return Err(invalid_header("a volume's label has content")),
            // Other global headers and volume labels do not describe the next member.
            _ => !self.is_empty(),
        };
        if is_repeated {
            return Err(invalid_header("two extended headers describe one member"));
        }
        if [self.name(), self.link()].iter().flatten().any(|name| name.len() > MAX_NAME_LEN) {
            return Err(errors::unsupported(format!("A name is longer than the limit of {MAX_NAME_LEN} bytes.")));
        }
        Ok(true)
    }

    pub fn name(&self) -> Option<&[u8]> {
        self.value("GNU.sparse.name").or(self.value("path")).or(self.long_name.as_deref())
    }

    pub fn link(&self) -> Option<&[u8]> {
        self.value("linkpath").or(self.long_link.as_deref())
    }

    /// A hash of the extended attributes, access control lists and flags. It is empty if there are none.
    pub fn attributes(&self) -> String {
        const PREFIXES: [&[u8]; 5] =
            [b"SCHILY.xattr.", b"LIBARCHIVE.xattr.", b"SCHILY.acl.", b"SCHILY.fflags", b"RHT."];
        let records =
            self.records.iter().flatten().filter(|(key, _)| PREFIXES.iter().any(|prefix| key.starts_with(prefix)));
        let mut hashes: Vec<_> =
            records.map(|(key, value)| *blake3::hash(&[&key[..], value].join(&b'=')).as_bytes()).collect();
        hashes.sort_unstable();
        if hashes.is_empty() { String::new() } else { blake3::hash(hashes.as_flattened()).to_hex().to_string() }
    }

    /// Returns the reason why tools would disagree about the member's name or content, if there is one.
    pub fn ambiguity(&self, is_sparse: bool) -> Option<&'static str> {
        let differ = |long: &Option<Vec<u8>>, own: Option<&[u8]>| long.as_deref().is_some_and(|long| Some(long) != own);
        let records = || self.records.iter().flatten();
        // A sparse member also has a placeholder name, for tools that cannot expand it.
        let is_placeholder = |path: &[u8]| memchr::memmem::find(path, b"GNUSparseFile.").is_some();
        let path = self.value("path").filter(|path| !is_sparse || !is_placeholder(path));
        if differ(&self.long_name, self.name())
            || differ(&self.long_link, self.link())
            || path.is_some_and(|path| Some(path) != self.name())
        {
            Some("its headers give it two names")
        } else if records().any(|(key, value)| changes_content(key) && value.is_empty()) {
            Some("a pax record for its name or size is empty")
        } else if !is_sparse && records().any(|(key, _)| key.starts_with(b"GNU.sparse.")) {
            Some("it has only some of the records of a sparse file")
        } else {
            None
        }
    }

    /// The values of the records that have one of these keys, in order.
    pub fn values<'a>(&'a self, keys: &[&str]) -> impl Iterator<Item = &'a [u8]> {
        let records = self.records.iter().flatten();
        records.filter(|(key, _)| keys.iter().any(|wanted| wanted.as_bytes() == key)).map(|(_, value)| &value[..])
    }

    /// Returns the value for `key`. The last record wins, and an empty value unsets the key.
    pub fn value(&self, key: &str) -> Option<&[u8]> {
        self.values(&[key]).last().filter(|value| !value.is_empty())
    }

    pub fn number(&self, key: &str) -> Result<Option<u64>, HashingError> {
        self.value(key).map(parse_number).transpose()
    }
}

pub fn parse_number(text: &[u8]) -> Result<u64, HashingError> {
    let digits = str::from_utf8(text).ok().filter(|_| text.iter().all(u8::is_ascii_digit));
    let number = digits.and_then(|text| text.parse::<u64>().ok());
    number.filter(|number| *number < 1 << 62).ok_or_else(|| invalid_header("a pax record has an invalid number"))
}

fn changes_content(key: &[u8]) -> bool {
    matches!(key, b"path" | b"linkpath" | b"size") || key.starts_with(b"GNU.sparse.")
}

fn read_body(header: &Header, reader: &mut dyn BufRead) -> Result<Vec<u8>, HashingError> {
    let size = size_of(header)?;
    if size > MAX_EXTENSION_LEN {
        let limit = MAX_EXTENSION_LEN >> 20;
        return Err(errors::unsupported(format!("An extended tar header is larger than the limit of {limit} MiB.")));
    }
    let mut body = vec![0; size as usize];
    read_exact(reader, &mut body)?;
    skip(reader, padding_after(size))?;
    Ok(body)
}

/// Each record is `LENGTH KEY=VALUE\n`, where the length counts the whole record.
fn parse_records(mut rest: &[u8]) -> Result<Vec<PaxRecord>, HashingError> {
    let split = |bytes: &[u8]| -> Option<(usize, PaxRecord)> {
        let space = memchr::memchr(b' ', bytes)?;
        let length = usize::try_from(parse_number(&bytes[..space]).ok()?).ok()?;
        let record = bytes.get(space + 1..length)?.strip_suffix(b"\n")?;
        let equals = memchr::memchr(b'=', record)?;
        Some((length, (record[..equals].to_vec(), record[equals + 1..].to_vec())))
    };
    let mut records = Vec::new();
    while rest.iter().any(|byte| *byte != 0) {
        let (length, record) = split(rest).ok_or_else(|| invalid_header("a pax record is malformed"))?;
        records.push(record);
        rest = &rest[length..];
    }
    Ok(records)
}
