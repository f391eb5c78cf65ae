//! The encodings of names in a zip.

use rawzip::extra_fields::ExtraFields;

/// Info-ZIP's field with a version, the CRC of the stored name, and the name in UTF-8.
const UNICODE_NAME_FIELD: u16 = 0x7075;
/// The characters from 128 to 255.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// Decodes a member's name. The format's default encoding is CP437. Many tools write UTF-8 without setting the UTF-8
/// flag, so a name that is valid UTF-8 is read as UTF-8.
pub fn name_of(raw: &[u8], mut fields: ExtraFields) -> String {
    let prefix = [&[1][..], &rawzip::crc32(raw).to_le_bytes()].concat();
    let unicode =
        fields.find(|(id, _)| id.as_u16() == UNICODE_NAME_FIELD).and_then(|(_, field)| field.strip_prefix(&prefix[..]));
    let decode =
        |byte: &u8| byte.checked_sub(128).and_then(|at| CP437.chars().nth(at.into())).unwrap_or((*byte).into());
    let in_utf8 = [unicode.filter(|name| !name.is_empty()), Some(raw)]
        .into_iter()
        .flatten()
        .find_map(|name| str::from_utf8(name).ok());
    in_utf8.map_or_else(|| raw.iter().map(decode).collect(), String::from)
}

pub fn has_unicode_field(mut fields: ExtraFields) -> bool {
    fields.any(|(id, _)| id.as_u16() == UNICODE_NAME_FIELD)
}

/// Returns the other names that tools could give a member. Some tools ignore the Unicode field, and tools on Windows
/// treat a backslash as a separator.
pub fn alternative_names(raw: &[u8], decoded: &str) -> Vec<Vec<u8>> {
    let with_slashes = |name: &[u8]| name.iter().map(|byte| if *byte == b'\\' { b'/' } else { *byte }).collect();
    let is_plain = raw == decoded.as_bytes() && !raw.contains(&b'\\');
    if is_plain { Vec::new() } else { vec![with_slashes(raw), with_slashes(decoded.as_bytes())] }
}

/// Whether the Unicode field gives the member a different name. The field exists for characters that the stored name
/// cannot represent, so any other difference is a conflict.
pub fn has_conflicting_unicode_name(raw: &[u8], decoded: &str, is_marked_as_utf8: bool) -> bool {
    let parts = |name: &[u8]| name.split(|byte| *byte == b'/').count();
    let is_unicode_needed = !decoded.is_ascii() && !is_marked_as_utf8 && parts(raw) == parts(decoded.as_bytes());
    raw != decoded.as_bytes()
        && !is_unicode_needed
        && (raw.is_ascii() || decoded.is_ascii() || str::from_utf8(raw).is_ok())
}
