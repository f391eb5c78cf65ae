//! Walks folders and hashes their files. Each request handles one part of the walk, so that the client controls the
//! rate.

use super::{Context, column_batch};
use crate::handles::Handles;
use crate::rpc::Error;
use crate::wire::{self, FileResult, Filter, FinishedFile, HashWalkParams, Name, OpenWalkParams, WalkHandle, WalkPart};
use hashwright_hashing::files::{OrderedWalk, WalkEntry, WalkOptions};
use hashwright_hashing::lock;
use std::sync::{Arc, Mutex};

pub type Walks = Handles<Arc<Mutex<OpenWalk>>>;

pub struct OpenWalk {
    entries: OrderedWalk,
    parts: u32,
}

pub fn open(context: &Context, params: OpenWalkParams) -> Result<WalkHandle, Error> {
    let paths = params.paths.into_iter().map(|name| name.0).collect();
    let globs = params.filter.map(Filter::globs);
    let options =
        WalkOptions { globs: globs.transpose()?, skip_git: params.skip_git.unwrap_or(false), honour_gitignore: false };
    let walk = OpenWalk { entries: OrderedWalk::new(paths, options), parts: 0 };
    Ok(WalkHandle { walk: context.resources.walks.add(Arc::new(Mutex::new(walk)))? })
}

pub fn hash(context: &Context, params: HashWalkParams) -> Result<WalkPart, Error> {
    let walk = context.resources.walks.with(params.walk, |walk| Arc::clone(walk)).ok_or_else(closed)?;
    let mut walk = lock(&walk);
    let entries: Vec<WalkEntry> = walk.entries.by_ref().take(params.count).collect();
    let mut part = WalkPart { number: walk.parts, ..WalkPart::default() };
    part.left_out = walk.entries.left_out.drain(..).map(Name).collect();
    walk.parts += 1;
    drop(walk);

    let paths: Vec<_> =
        entries.iter().filter(|entry| entry.skip_reason.is_none()).map(|entry| entry.path.clone()).collect();
    if params.batch.stamps == Some(true) {
        part.stamps = vec![String::new(); entries.len()];
    }
    let (config, outcomes) = column_batch::hash(context, &paths, params.batch)?;
    let mut outcomes = outcomes.into_iter();
    part.sizes = vec![0; entries.len()];
    part.digests = config.ids().map(|_| vec![String::new(); entries.len()]).collect();
    for (index, WalkEntry { root, name, path, skip_reason, .. }) in entries.into_iter().enumerate() {
        part.roots.push(root);
        part.names.push(Name(name.into()));
        match skip_reason.map(Err).or_else(|| outcomes.next()).expect("an outcome for each path") {
            Ok(file) if file.digests.iter().all(Result::is_ok) => {
                part.sizes[index] = file.size;
                if let Some(stamp) = part.stamps.get_mut(index) {
                    *stamp = wire::stamp(&file.stamp);
                }
                for (column, digest) in part.digests.iter_mut().zip(file.digests.into_iter().flatten()) {
                    column[index] = digest;
                }
            }
            other => part.others.push(FinishedFile { index, file: FileResult::new(&config, &path, other, false) }),
        }
    }
    Ok(part)
}

pub fn close(context: &Context, params: WalkHandle) -> Result<(), Error> {
    context.resources.walks.take(params.walk).map(drop).ok_or_else(closed)
}

fn closed() -> Error {
    Error::invalid_params("The walk is closed")
}
