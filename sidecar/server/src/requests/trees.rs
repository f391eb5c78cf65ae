//! Integrity trees and the other Bao formats.

use super::Context;
use crate::rpc::{Error, Id};
use crate::wire::{
    CheckTreeParams, CopyRangesParams, CreateTreeParams, CreatedTree, SliceParams, Span, TreeFindings, TreeProgress,
    decode_root,
};
use hashwright_hashing::{HashingError, bao, lock};
use std::ops::Range;
use std::sync::Mutex;
use std::time::Instant;

pub fn create(context: &Context, params: CreateTreeParams) -> Result<CreatedTree, Error> {
    let report = reporter(context, params.progress_token.as_ref());
    let layout = params.layout.into();
    let created = retry_once(|| {
        bao::create(params.file.as_ref(), params.output.as_ref(), layout, context.cancel_token, &report)
    })?;
    Ok(CreatedTree {
        root: data_encoding::HEXLOWER.encode(&created.root),
        size: created.size,
        tree_size: created.tree_size,
    })
}

pub fn check(context: &Context, params: CheckTreeParams) -> Result<TreeFindings, Error> {
    let report = reporter(context, params.progress_token.as_ref());
    let ranges = params.ranges.map(to_ranges).transpose()?;
    let file = params.file.as_ref();
    let tree = params.tree.as_ref();
    let root = decode_root(&params.root)?;
    let found = retry_once(|| bao::check(file, tree, &root, ranges.as_deref(), context.cancel_token, &report))?;
    let spans = |ranges: Vec<Range<u64>>| ranges.into_iter().map(|Range { start, end }| Span { start, end }).collect();
    Ok(TreeFindings {
        layout: found.layout.into(),
        file_size: found.file_size,
        length: found.length,
        is_length_proven: found.is_length_proven,
        good: spans(found.good),
        bad: spans(found.bad),
        unknown: spans(found.unknown),
        tree_damage: spans(found.tree_damage),
    })
}

pub fn copy_ranges(context: &Context, params: CopyRangesParams) -> Result<(), Error> {
    Ok(bao::copy_ranges(
        params.from.as_ref(),
        params.to.as_ref(),
        &to_ranges(params.ranges)?,
        params.length,
        context.cancel_token,
    )?)
}

pub fn slice(context: &Context, params: SliceParams) -> Result<(), Error> {
    let outboard = params.outboard.as_ref().map(AsRef::as_ref);
    let count = params.range.length.unwrap_or(u64::MAX);
    let input = params.input.as_ref();
    let output = params.output.as_ref();
    Ok(retry_once(|| bao::slice(input, outboard, output, params.range.start, count, context.cancel_token))?)
}

fn retry_once<T>(work: impl Fn() -> Result<T, HashingError>) -> Result<T, HashingError> {
    work().or_else(|error| if error.is_retryable() { work() } else { Err(error) })
}

fn to_ranges(spans: Vec<Span>) -> Result<Vec<Range<u64>>, Error> {
    if !spans.iter().flat_map(|span| [span.start, span.end]).is_sorted() {
        return Err(Error::invalid_params("The ranges must be in order and must not overlap"));
    }
    Ok(spans.into_iter().map(|span| span.start..span.end).collect())
}

fn reporter(context: &Context, token: Option<&Id>) -> impl Fn(u64, u64) + Sync {
    let last = Mutex::new(Instant::now());
    move |bytes_done, size| {
        let mut last = lock(&last);
        if let Some(token) = token.filter(|_| last.elapsed() >= super::PROGRESS_INTERVAL) {
            *last = Instant::now();
            context.output.progress(token, TreeProgress { bytes_done, size });
        }
    }
}

impl From<HashingError> for Error {
    fn from(error: HashingError) -> Self {
        match error.kind {
            hashwright_hashing::ErrorKind::Cancelled => Self::cancelled(),
            _ => {
                let cause = crate::wire::FileError::from(error);
                Self::failed(&cause.message, &cause)
            }
        }
    }
}
