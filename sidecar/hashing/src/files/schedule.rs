//! Distributes a job's files among the cores.

use super::dir_handle_cache::DirHandleCache;
use super::queue_depth::{MAX_EXTRA_THREADS, OnRead, QueueDepth};
use super::small::{MAX_SMALL_FILE_LEN, SmallFiles};
use super::task::Task;
use super::threads::is_limited;
use super::work_queue::WorkQueue;
use super::{HashedFile, Job, Stamp, admission, cores, lock, multi_buffer, on_threads, pipeline, policy};
use crate::system;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

/// A worker takes this many paths at a time, so that adjacent files in a folder are handled by the same core.
const PATHS_PER_CHUNK: usize = 16;
/// For a smaller file, a pipeline's threads cost more than they gain.
const MIN_PIPELINED_LEN: u64 = 2 << 20;
const LARGE_JOB_BYTES: u64 = 64 << 20;
const LARGE_JOB_FILES: usize = 256;

pub fn run(job: &Job) {
    // A client runs several batches at once. On a spinning disk they run one at a time, but a job with only a few files
    // never waits.
    let spinning_disk = if job.paths.len() > PATHS_PER_CHUNK { spinning_disk_of(job) } else { None };
    let disk_permit = spinning_disk.map(|device| admission::of_spinning_disk(device).acquire(job.cancel_token));
    if matches!(disk_permit, Some(None)) {
        return;
    }
    let semaphore = |is_large: bool| match is_limited() {
        true if is_large || job.paths.len() > PATHS_PER_CHUNK => &admission::EXCLUSIVE,
        false if is_large => &admission::LARGE,
        _ => &admission::SMALL,
    };
    let Some(permit) = semaphore(job.paths.len() > LARGE_JOB_FILES).acquire(job.cancel_token) else { return };
    let tasks = hash_small_files(job, spinning_disk.is_some());
    drop(permit);
    if tasks.is_empty() {
        return;
    }

    let Some(_permit) = semaphore(total_bytes(&tasks) > LARGE_JOB_BYTES).acquire(job.cancel_token) else { return };
    let (sequential_tasks, parallel_tasks) =
        tasks.into_iter().partition(|task| is_sequential(job, &job.paths[task.index], task.stamp));
    hash_in_parallel(job, parallel_tasks);
    for task in &sequential_tasks {
        hash_in_pipeline(job, task, 1.0);
    }
}

/// Returns the device of the first file found in a sample of the job's paths, if that device should be read
/// sequentially.
fn spinning_disk_of(job: &Job) -> Option<u64> {
    // Only a sample is tried. If all files of a batch are missing, trying every path would look up each file twice.
    let mut sample = job.paths.iter().step_by(PATHS_PER_CHUNK - 1);
    let first = sample.find_map(|path| Some((path, system::stamp_of_path(path).ok()?)));
    first.filter(|(path, stamp)| is_sequential(job, path, *stamp)).map(|(_, stamp)| stamp.device)
}

/// Gets the stamp of every path, hashes the small files, and returns the other files in the job's order.
fn hash_small_files(job: &Job, has_one_reader: bool) -> Vec<Task> {
    let chunks = job.paths.len().div_ceil(PATHS_PER_CHUNK);
    let workers = if has_one_reader { 1 } else { cores().min(chunks) };
    let may_add_threads = !has_one_reader && !is_limited();
    let depth = QueueDepth::new(if may_add_threads { MAX_EXTRA_THREADS.min(chunks - workers) } else { 0 });
    let cursor = AtomicUsize::new(0);
    let others = Mutex::new(Vec::new());
    let max_length = job.options.range.and_then(|range| range.length).unwrap_or(u64::MAX);
    let work = |on_read: OnRead| {
        let mut small = SmallFiles::new(job);
        let mut dir_cache = DirHandleCache::default();
        let starts = std::iter::repeat_with(|| cursor.fetch_add(PATHS_PER_CHUNK, Ordering::Relaxed));
        let indices = starts.flat_map(|start| start..start + PATHS_PER_CHUNK);
        for index in indices.take_while(|index| *index < job.paths.len() && !job.cancel_token.is_cancelled()) {
            let path = &job.paths[index];
            let next = job.paths.get(index + 1);
            let started = Instant::now();
            let result = dir_cache.stamp(path, next.map(AsRef::as_ref)).and_then(|stamp| {
                let bytes = stamp.size.min(max_length);
                if bytes > MAX_SMALL_FILE_LEN as u64 || !small.add(index, dir_cache.open(path)?, stamp)? {
                    lock(&others).push(Task { index, stamp, bytes });
                }
                Ok(())
            });
            on_read(started.elapsed());
            result.unwrap_or_else(|error| job.observer.on_finished(index, Err(error)));
        }
        small.finish_round();
    };
    on_threads(workers, || std::thread::scope(|scope| depth.run(scope, &work)));

    let mut others = std::mem::take(&mut *lock(&others));
    others.sort_by_key(|task| task.index);
    others
}

fn is_sequential(job: &Job, path: &Path, stamp: Stamp) -> bool {
    policy::is_sequential(&job.options, stamp.device, || path.into())
}

fn hash_in_parallel(job: &Job, mut tasks: Vec<Task>) {
    // Large files first, so that the job does not end with one core on one long file.
    tasks.sort_by_key(|task| std::cmp::Reverse(task.bytes));
    let total = total_bytes(&tasks);
    let has_few_tasks = tasks.len() <= cores();
    let would_finish_late = |task: &Task| has_few_tasks || task.bytes >= total / cores() as u64;
    let rest =
        tasks.split_off(tasks.partition_point(|task| task.bytes >= MIN_PIPELINED_LEN && would_finish_late(task)));

    if is_limited() {
        let share = (cores() / tasks.len().max(1)).max(1) as f64 / cores() as f64;
        std::thread::scope(|scope| {
            for task in std::mem::take(&mut tasks) {
                scope.spawn(move || hash_in_pipeline(job, &task, share));
            }
        });
    }
    std::thread::scope(|scope| {
        for task in &tasks {
            scope.spawn(move || hash_in_pipeline(job, task, task.bytes as f64 / total as f64));
        }
        if rest.is_empty() {
            return;
        }
        let workers = cores().min(rest.len());
        let useful = if rest.len() > workers { multi_buffer::useful_width(job.config) } else { 1 };
        // A worker holds up to twice as many files as it has lanes.
        let width =
            useful.min(admission::open_files_per_job() / (2 * workers)).min(rest.len().div_ceil(workers)).max(1);
        let queue = WorkQueue::new(rest, workers);
        on_threads(workers, || multi_buffer::run(job, width, &queue.next_worker()));
    });
}

/// Hashes one file on several cores. `share` is the fraction of the machine that this file may use.
fn hash_in_pipeline(job: &Job, task: &Task, share: f64) {
    let hash = || {
        job.cancel_token.check()?;
        let source = task.open(job)?;
        let size = source.length.unwrap_or(0);
        let mut multi_hasher = job.config.start(Some(size));
        let report = |bytes_done| job.observer.on_progress(task.index, bytes_done, size);
        pipeline::run(&source, &mut multi_hasher.hashers, &job.options, share, job.cancel_token, &report)?;
        Ok(HashedFile { size, digests: job.config.finish(multi_hasher), stamp: source.stamp })
    };
    task.finish(job, hash());
}

fn total_bytes(tasks: &[Task]) -> u64 {
    tasks.iter().fold(0, |total, task| total.saturating_add(task.bytes))
}
