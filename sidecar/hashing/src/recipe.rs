use crate::algorithms::{self, Accepts, Algorithm, Hmac, Setup, Stated};
use crate::hasher::Hasher;
use crate::{InvalidRecipe, NoValue};

/// The longest BLAKE3 or PBKDF2 output, in bytes.
pub const MAX_OUTPUT_LENGTH: usize = 1 << 20;
const MIN_SECRET_LENGTH: usize = 136;

/// Keys and seeds. Has no `Debug`, so that none can reach a log.
#[derive(Clone, Default)]
pub struct Parameters {
    pub hmac_key: Option<Vec<u8>>,
    pub blake3_key: Option<Vec<u8>>,
    pub blake3_context: Option<String>,
    pub output_length: Option<usize>,
    pub seed: Option<u64>,
    pub secret: Option<Vec<u8>>,
}

/// Each algorithm's digest in its standard text form, in the recipe's order.
pub type Digests = Vec<Result<String, NoValue>>;

/// Algorithms with parameters that suit every one of them.
pub struct Recipe {
    steps: Vec<Step>,
    parameters: Parameters,
}

struct Step {
    id: String,
    algorithm: &'static Algorithm,
    stated: Stated,
}

impl Recipe {
    pub fn new(ids: &[impl AsRef<str>], parameters: Parameters) -> Result<Self, InvalidRecipe> {
        if ids.is_empty() {
            return Err(InvalidRecipe("No algorithm was named".into()));
        }
        check_values(&parameters).map_err(InvalidRecipe)?;
        let mut steps: Vec<Step> = Vec::new();
        for id in ids.iter().map(AsRef::as_ref) {
            let (algorithm, stated) =
                algorithms::find(id).ok_or_else(|| InvalidRecipe(format!("Unknown algorithm {id:?}")))?;
            check_fit(algorithm.accepts, &parameters).map_err(|fault| InvalidRecipe(format!("{id} {fault}")))?;
            if steps.iter().all(|step| step.id != id) {
                steps.push(Step { id: id.into(), algorithm, stated });
            }
        }
        Ok(Self { steps, parameters })
    }

    /// Without repeats.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.steps.iter().map(|step| step.id.as_str())
    }

    /// Starts on one input. A few algorithms have no value unless told its length.
    pub fn start(&self, length: Option<u64>) -> Stream {
        let start = |step: &Step| {
            let output_length = step.stated.output_length.or(self.parameters.output_length);
            let setup =
                Setup { parameters: &self.parameters, output_length, part_length: step.stated.part_length, length };
            match &self.parameters.hmac_key {
                Some(key) => Hmac::new(step.algorithm, &setup, key).boxed(),
                None => (step.algorithm.start)(&setup),
            }
        };
        Stream { hashers: self.steps.iter().map(start).collect() }
    }

    pub fn finish(&self, stream: Stream) -> Digests {
        let print =
            |(hasher, step): (Box<dyn Hasher>, &Step)| hasher.finish().map(|bytes| (step.algorithm.print)(&bytes));
        stream.hashers.into_iter().zip(&self.steps).map(print).collect()
    }
}

/// A recipe at work on one input.
pub struct Stream {
    pub(crate) hashers: Vec<Box<dyn Hasher>>,
}

impl Stream {
    pub fn update(&mut self, bytes: &[u8]) {
        for hasher in &mut self.hashers {
            hasher.update(bytes);
        }
    }
}

pub(crate) fn check_output_length(length: usize) -> Result<(), String> {
    match length {
        1..=MAX_OUTPUT_LENGTH => Ok(()),
        _ => Err(format!("The output length must be 1 to {MAX_OUTPUT_LENGTH} bytes, not {length}")),
    }
}

fn check_values(parameters: &Parameters) -> Result<(), String> {
    let Parameters { hmac_key, blake3_key, blake3_context, output_length, seed, secret } = parameters;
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

fn check_fit(accepts: Accepts, parameters: &Parameters) -> Result<(), &'static str> {
    if parameters.hmac_key.is_some() && accepts.hmac_block().is_none() {
        return Err("takes no key: HMAC needs a cryptographic hash with a block size");
    }
    if accepts != Accepts::Blake3Modes {
        if parameters.blake3_key.is_some() || parameters.blake3_context.is_some() {
            return Err("takes no BLAKE3 key or context");
        }
        if parameters.output_length.is_some() {
            return Err("has a fixed output length");
        }
    }
    if parameters.secret.is_some() && accepts != Accepts::SeedOrSecret {
        return Err("takes no secret");
    }
    match (parameters.seed, accepts) {
        (None, _) | (_, Accepts::Seed64 | Accepts::SeedOrSecret) => Ok(()),
        (Some(seed), Accepts::Seed32) if seed > u32::MAX.into() => Err("takes a seed of at most 32 bits"),
        (_, Accepts::Seed32) => Ok(()),
        _ => Err("takes no seed"),
    }
}
