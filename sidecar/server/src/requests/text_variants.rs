use super::Context;
use crate::rpc::Error;
use crate::wire::{self, ExpectedFile, FindTextVariantsParams, FindTextVariantsResult, TextVariant};
use hashwright_hashing::files;
use hashwright_hashing::text_variants::{self, Variant};

pub fn handle(context: &Context, params: FindTextVariantsParams) -> Result<FindTextVariantsResult, Error> {
    let config = wire::hash_config(&[params.algorithm], None)?;
    let find = |file: &ExpectedFile| text_variants::find(&file.path.0, &config, &file.expected).map(TextVariant::from);
    let variants = files::map_in_parallel(&params.files, context.cancel_token, find).ok_or_else(Error::cancelled)?;
    Ok(FindTextVariantsResult { variants })
}

impl From<Variant> for TextVariant {
    fn from(variant: Variant) -> Self {
        match variant {
            Variant::Lf => Self::Lf,
            Variant::Crlf => Self::Crlf,
            Variant::FinalNewline => Self::FinalNewline,
            Variant::Bom => Self::Bom,
            Variant::LineEndingsAndFinalNewline => Self::LineEndingsAndFinalNewline,
            Variant::LineEndingsAndBom => Self::LineEndingsAndBom,
            Variant::LfsPointer => Self::LfsPointer,
            Variant::OtherLfsPointer => Self::OtherLfsPointer,
        }
    }
}
