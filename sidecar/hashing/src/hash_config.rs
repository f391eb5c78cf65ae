use crate::algorithms::{self, Accepts, Algorithm, Hmac, IdLengths, Setup};
use crate::hasher::Hasher;
use crate::parameters::{HashParameters, check_values};
use crate::{InvalidHashConfig, NoValue};

/// Each algorithm's digest in its standard text form, in the order of `HashConfig::ids`.
pub type Digests = Vec<Result<String, NoValue>>;

/// A list of algorithms, with parameters that are valid for all of them.
pub struct HashConfig {
    selected: Vec<SelectedAlgorithm>,
    parameters: HashParameters,
}

struct SelectedAlgorithm {
    id: String,
    algorithm: &'static Algorithm,
    id_lengths: IdLengths,
}

impl HashConfig {
    pub fn new(ids: &[impl AsRef<str>], parameters: HashParameters) -> Result<Self, InvalidHashConfig> {
        if ids.is_empty() {
            return Err(InvalidHashConfig("No algorithm was specified".into()));
        }
        check_values(&parameters).map_err(InvalidHashConfig)?;
        let mut selected: Vec<SelectedAlgorithm> = Vec::new();
        for id in ids.iter().map(AsRef::as_ref) {
            let (algorithm, id_lengths) =
                algorithms::find(id).ok_or_else(|| InvalidHashConfig(format!("Unknown algorithm {id:?}")))?;
            check_supported(algorithm.accepts, &parameters)
                .map_err(|reason| InvalidHashConfig(format!("{id} {reason}")))?;
            if selected.iter().all(|entry| entry.id != id) {
                selected.push(SelectedAlgorithm { id: id.into(), algorithm, id_lengths });
            }
        }
        Ok(Self { selected, parameters })
    }

    /// Returns the algorithm ids, without duplicates.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.selected.iter().map(|entry| entry.id.as_str())
    }

    /// Starts hashing one input. A few algorithms cannot produce a digest unless `length` is given.
    pub fn start(&self, length: Option<u64>) -> MultiHasher {
        let start = |entry: &SelectedAlgorithm| {
            let output_length = entry.id_lengths.output_length.or(self.parameters.output_length);
            let setup = Setup {
                parameters: &self.parameters,
                output_length,
                part_length: entry.id_lengths.part_length,
                length,
            };
            match &self.parameters.hmac_key {
                Some(key) => Hmac::new(entry.algorithm, &setup, key).boxed(),
                None => (entry.algorithm.start)(&setup),
            }
        };
        MultiHasher { hashers: self.selected.iter().map(start).collect() }
    }

    pub fn finish(&self, multi_hasher: MultiHasher) -> Digests {
        let encode = |(hasher, entry): (Box<dyn Hasher>, &SelectedAlgorithm)| {
            hasher.finish().map(|bytes| (entry.algorithm.encode)(&bytes))
        };
        multi_hasher.hashers.into_iter().zip(&self.selected).map(encode).collect()
    }
}

/// The running state of all the algorithms of a `HashConfig`, for one input.
pub struct MultiHasher {
    pub(crate) hashers: Vec<Box<dyn Hasher>>,
}

impl MultiHasher {
    pub fn update(&mut self, bytes: &[u8]) {
        for hasher in &mut self.hashers {
            hasher.update(bytes);
        }
    }
}

fn check_supported(accepts: Accepts, parameters: &HashParameters) -> Result<(), &'static str> {
    if parameters.hmac_key.is_some() && accepts.hmac_block().is_none() {
        return Err("cannot be used with a key: HMAC needs a cryptographic hash with a block size");
    }
    if accepts != Accepts::Blake3Modes {
        if parameters.blake3_key.is_some() || parameters.blake3_context.is_some() {
            return Err("cannot be used with a BLAKE3 key or context");
        }
        if parameters.output_length.is_some() {
            return Err("has a fixed output length");
        }
    }
    if parameters.secret.is_some() && accepts != Accepts::SeedOrSecret {
        return Err("cannot be used with a secret");
    }
    match (parameters.seed, accepts) {
        (None, _) | (_, Accepts::Seed64 | Accepts::SeedOrSecret) => Ok(()),
        (Some(seed), Accepts::Seed32) if seed > u32::MAX.into() => Err("needs a seed of at most 32 bits"),
        (_, Accepts::Seed32) => Ok(()),
        _ => Err("cannot be used with a seed"),
    }
}
