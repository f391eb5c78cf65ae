//! The encodings of names in a zip.

use rawzip::extra_fields::ExtraFields;

/// Info-ZIP's field with a version, the CRC of the stored name, and the name in UTF-8.
const UNICODE_NAME_FIELD: u16 = 0x7075;
/// The characters from 128 to 255.
const CP437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                     └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{a0}";

/// The format's default is CP437. Many tools write UTF-8 without setting the flag for it, so a name that is valid as
/// UTF-8 is read as that.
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
