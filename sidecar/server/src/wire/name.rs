//! Encodes paths as JSON strings, even if they are not valid Unicode.
//!
//! On Unix, a byte that is not part of valid UTF-8 is sent as the lone surrogate U+DC00 plus the byte, as in Python. On
//! Windows, a lone surrogate is sent unchanged.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::value::RawValue;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "string"))]
pub struct Name(pub PathBuf);

impl Name {
    /// Converts the name of an archive member. On every system, a byte that is not part of valid UTF-8 is sent as it is
    /// on Unix.
    pub fn of_bytes(bytes: &[u8]) -> Self {
        let mut name = OsString::new();
        for chunk in bytes.utf8_chunks() {
            name.push(chunk.valid());
            chunk.invalid().iter().for_each(|byte| name.push(from_surrogate(0xdc00 | u16::from(*byte))));
        }
        Self(name.into())
    }
}

impl AsRef<Path> for Name {
    fn as_ref(&self) -> &Path {
        &self.0
    }
}

impl Serialize for Name {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(text) = self.0.to_str() {
            return serializer.serialize_str(text);
        }
        let escapes: String = code_units(self.0.as_os_str()).iter().map(|unit| format!("\\u{unit:04x}")).collect();
        RawValue::from_string(format!("\"{escapes}\"")).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Name {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor;
        impl de::Visitor<'_> for Visitor {
            type Value = Name;
            fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.write_str("a string")
            }
            fn visit_bytes<E: de::Error>(self, wtf8: &[u8]) -> Result<Name, E> {
                Ok(Name(from_wtf8(wtf8).into()))
            }
        }
        // With `deserialize_bytes`, serde_json accepts lone surrogates, and encodes each one as three bytes (WTF-8).
        deserializer.deserialize_bytes(Visitor)
    }
}

fn from_wtf8(mut rest: &[u8]) -> OsString {
    let mut name = OsString::new();
    while let Some(chunk) = rest.utf8_chunks().next() {
        name.push(chunk.valid());
        let Some((&[_, high, low], after)) = rest[chunk.valid().len()..].split_first_chunk() else { break };
        name.push(from_surrogate(0xd000 | u16::from(high & 0x3f) << 6 | u16::from(low & 0x3f)));
        rest = after;
    }
    name
}

#[cfg(unix)]
fn from_surrogate(unit: u16) -> OsString {
    // A surrogate that does not represent a byte becomes NUL. No file name contains NUL, so the path matches no file.
    let byte = if (0xdc80..=0xdcff).contains(&unit) { unit as u8 } else { 0 };
    std::os::unix::ffi::OsStringExt::from_vec(vec![byte])
}

#[cfg(unix)]
fn code_units(name: &OsStr) -> Vec<u16> {
    let chunks = name.as_encoded_bytes().utf8_chunks();
    let escaped = |byte: &u8| 0xdc00 | u16::from(*byte);
    chunks.flat_map(|chunk| chunk.valid().encode_utf16().chain(chunk.invalid().iter().map(escaped))).collect()
}

#[cfg(windows)]
fn from_surrogate(unit: u16) -> OsString {
    std::os::windows::ffi::OsStringExt::from_wide(&[unit])
}

#[cfg(windows)]
fn code_units(name: &OsStr) -> Vec<u16> {
    std::os::windows::ffi::OsStrExt::encode_wide(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_surrogate_round_trips() {
        let name: Name = serde_json::from_str(r#""é\udce9\ud83d\ude00\udcff""#).unwrap();
        assert_eq!(serde_json::to_string(&name).unwrap(), r#""\u00e9\udce9\ud83d\ude00\udcff""#);
        #[cfg(unix)]
        assert_eq!(name.0.as_os_str().as_encoded_bytes(), b"\xc3\xa9\xe9\xf0\x9f\x98\x80\xff");
    }

    #[cfg(unix)]
    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(20),
            failure_persistence: None,
            ..Default::default()
        })]
        #[test]
        fn any_bytes_round_trip(bytes: Vec<u8>) {
            let name = Name(<OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into());
            let back: Name = serde_json::from_str(&serde_json::to_string(&name).unwrap()).unwrap();
            proptest::prop_assert_eq!(back.0.as_os_str(), name.0.as_os_str());
        }
    }
}
