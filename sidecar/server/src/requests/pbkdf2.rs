use super::Context;
use crate::rpc::Error;
use crate::wire::{Pbkdf2Params, Pbkdf2Result, decode_hex};

pub fn handle(context: &Context, params: Pbkdf2Params) -> Result<Pbkdf2Result, Error> {
    let password = params.password.decode("password")?;
    let salt = decode_hex(Some(&params.salt), "salt")?;
    let key = hashwright_hashing::pbkdf2(
        &params.algorithm,
        &password,
        &salt,
        params.iterations,
        params.length,
        context.cancel_token,
    );
    let key = key.map_err(Error::invalid_params)?.ok_or_else(Error::cancelled)?;
    Ok(Pbkdf2Result { key: data_encoding::HEXLOWER.encode(&key) })
}
