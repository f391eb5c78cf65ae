/// The longest BLAKE3 or PBKDF2 output, in bytes.
pub const MAX_OUTPUT_LENGTH: usize = 1 << 20;
const MIN_SECRET_LENGTH: usize = 136;

/// Keys, seeds and other hash parameters. This type does not implement `Debug`, so that no key can end up in a log.
#[derive(Clone, Default)]
pub struct HashParameters {
    pub hmac_key: Option<Vec<u8>>,
    pub blake3_key: Option<Vec<u8>>,
    pub blake3_context: Option<String>,
    pub output_length: Option<usize>,
    pub seed: Option<u64>,
    pub secret: Option<Vec<u8>>,
}

pub(crate) fn check_output_length(length: usize) -> Result<(), String> {
    match length {
        1..=MAX_OUTPUT_LENGTH => Ok(()),
        _ => Err(format!("The output length must be 1 to {MAX_OUTPUT_LENGTH} bytes, not {length}")),
    }
}

pub(crate) fn check_values(parameters: &HashParameters) -> Result<(), String> {
    let HashParameters { hmac_key, blake3_key, blake3_context, output_length, seed, secret } = parameters;
    if [hmac_key.is_some(), blake3_key.is_some(), blake3_context.is_some()].iter().filter(|set| **set).count() > 1 {
        return Err("Give only one of an HMAC key, a BLAKE3 key and a BLAKE3 context".into());
    }
    if hmac_key.is_some() && output_length.is_some() {
        return Err("An HMAC has a fixed output length".into());
    }
    if seed.is_some() && secret.is_some() {
        return Err("Give a seed or a secret, not both".into());
    }
    if let Some(key) = blake3_key.as_ref().filter(|key| key.len() != blake3::KEY_LEN) {
        return Err(format!("A BLAKE3 key must be exactly 32 bytes long, not {}", key.len()));
    }
    if let Some(secret) = secret.as_ref().filter(|secret| secret.len() < MIN_SECRET_LENGTH) {
        return Err(format!("An XXH3 secret must be at least {MIN_SECRET_LENGTH} bytes long, not {}", secret.len()));
    }
    output_length.map_or(Ok(()), check_output_length)
}
