//! Shares a job's files among the cores.

use super::source::{Source, Stamp};
use super::{Hashed, Job, Outcome, admission, cores, lock, on_threads, pipeline, policy, side_by_side};
use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Files up to this size are hashed as they are met, in one read.
const SMALL_FILE: u64 = 32 << 10;
/// Below this, a pipeline's threads cost more than they gain.
const SMALLEST_PIPELINED: u64 = 2 << 20;
const LARGE_JOB_BYTES: u64 = 64 << 20;
const LARGE_JOB_FILES: usize = 256;

/// A file to hash, under one or more of the job's paths.
pub struct Task {
    pub index: usize,
    hard_links: Vec<usize>,
    stamp: Stamp,
}

impl Task {
    pub fn open(&self, job: &Job) -> Result<Source, crate::FileError> {
        let path = &job.paths[self.index];
        // A large file may have waited long for its turn, and changing meanwhile is no fault. Hard links keep the
        // stamp that showed them to be one file.
        let look_again = self.stamp.size > SMALL_FILE && self.hard_links.is_empty();
        let stamp = if look_again { Stamp::of_regular_file(path)? } else { self.stamp };
        Source::open(path, stamp, job.options.range)
    }

    pub fn finish(&self, job: &Job, outcome: Outcome) {
        for link in &self.hard_links {
            job.observer.finished(*link, outcome.clone());
        }
        job.observer.finished(self.index, outcome);
    }

    fn bytes(&self, job: &Job) -> u64 {
        job.options.range.and_then(|range| range.length).unwrap_or(u64::MAX).min(self.stamp.size)
    }
}

/// Reports each file to the job's observer, and returns when all are done or the job is cancelled.
pub fn hash_files(job: &Job) {
    let gate = |is_large: bool| if is_large { &admission::LARGE } else { &admission::SMALL };
    let Some(place) = gate(job.paths.len() > LARGE_JOB_FILES).enter(job.control) else { return };
    let tasks = merge_hard_links(hash_small_files(job));
    drop(place);
    if tasks.is_empty() {
        return;
    }

    let Some(_place) = gate(total_bytes(job, &tasks) > LARGE_JOB_BYTES).enter(job.control) else { return };
    let (in_turn, at_once) = tasks.into_iter().partition(|task| policy::is_sequential(&job.options, task.stamp.device));
    hash_at_once(job, at_once);
    for task in &in_turn {
        hash_in_pipeline(job, task, 1.0);
    }
}

/// Looks at every path, hashes the small files, and returns the others in the job's order.
fn hash_small_files(job: &Job) -> Vec<Task> {
    let is_sequential = |stamp: Stamp| policy::is_sequential(&job.options, stamp.device);
    let mut workers = cores().min(job.paths.len().div_ceil(16));
    if workers > 1 && job.paths.iter().find_map(|path| Stamp::of_regular_file(path).ok()).is_some_and(is_sequential) {
        workers = 1;
    }
    let cursor = AtomicUsize::new(0);
    let others = Mutex::new(Vec::new());
    let next_small = || {
        while !job.control.is_cancelled() {
            let index = cursor.fetch_add(1, Ordering::Relaxed);
            match Stamp::of_regular_file(job.paths.get(index)?) {
                Err(error) => job.observer.finished(index, Err(error)),
                Ok(stamp) => {
                    let task = Task { index, hard_links: Vec::new(), stamp };
                    if task.bytes(job) <= SMALL_FILE && stamp.hard_link_identity().is_none() {
                        return Some(task);
                    }
                    lock(&others).push(task);
                }
            }
        }
        None
    };
    let width = lanes_per_worker(crate::lanes::MAX_LANES, job.paths.len(), workers);
    on_threads(workers, || side_by_side::run(job, width, SMALL_FILE as usize, &next_small));

    let mut others = std::mem::take(&mut *lock(&others));
    others.sort_by_key(|task| task.index);
    others
}

fn merge_hard_links(tasks: Vec<Task>) -> Vec<Task> {
    let mut merged: Vec<Task> = Vec::with_capacity(tasks.len());
    let mut places = HashMap::new();
    for task in tasks {
        let place = task.stamp.hard_link_identity().map(|identity| *places.entry(identity).or_insert(merged.len()));
        match place.and_then(|place| merged.get_mut(place)) {
            Some(first) => first.hard_links.push(task.index),
            None => merged.push(task),
        }
    }
    merged
}

fn hash_at_once(job: &Job, mut tasks: Vec<Task>) {
    // Large files first, so that the job does not end with one core on one long file.
    tasks.sort_by_key(|task| std::cmp::Reverse(task.bytes(job)));
    let total = total_bytes(job, &tasks);
    let is_few = tasks.len() <= cores();
    let would_straggle = |task: &Task| is_few || task.bytes(job) >= total / cores() as u64;
    let rest =
        tasks.split_off(tasks.partition_point(|task| task.bytes(job) >= SMALLEST_PIPELINED && would_straggle(task)));

    std::thread::scope(|scope| {
        for task in &tasks {
            scope.spawn(move || hash_in_pipeline(job, task, task.bytes(job) as f64 / total as f64));
        }
        if rest.is_empty() {
            return;
        }
        let workers = cores().min(rest.len());
        let useful = if rest.len() > workers { side_by_side::useful_width(job.recipe) } else { 1 };
        let width = lanes_per_worker(useful, rest.len(), workers);
        // All of a worker's pieces should stay in its core's cache between being read and being hashed.
        let piece_len = ((256 << 10) / width.next_power_of_two()).max(32 << 10);
        let queue = Mutex::new(rest.into_iter());
        on_threads(workers, || side_by_side::run(job, width, piece_len, &|| lock(&queue).next()));
    });
}

fn lanes_per_worker(useful: usize, files: usize, workers: usize) -> usize {
    let workers = workers.max(1);
    useful.min(files.div_ceil(workers)).min(admission::open_files_per_job() / workers).max(1)
}

/// `share` is the part of the machine that this file may use.
fn hash_in_pipeline(job: &Job, task: &Task, share: f64) {
    let hash = || {
        job.control.check()?;
        let source = task.open(job)?;
        let size = source.length.unwrap_or(0);
        let mut stream = job.recipe.start(Some(size));
        let report = |bytes_done| job.observer.advanced(task.index, bytes_done, size);
        pipeline::run(&source, &mut stream.hashers, &job.options, share, job.control, &report)?;
        Ok(Hashed { size, digests: job.recipe.finish(stream), stamp: source.stamp })
    };
    task.finish(job, hash());
}

fn total_bytes(job: &Job, tasks: &[Task]) -> u64 {
    tasks.iter().fold(0, |total, task| total.saturating_add(task.bytes(job)))
}
