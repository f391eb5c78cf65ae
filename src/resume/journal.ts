// Records what a long run has hashed so far, in a file next to its checksum file, so that another run can resume.
import { itemAt } from '../common/collections';
import { eachLimited } from '../common/pace';
import { relativeName, statIfPresent, type Disk, type PathRules } from '../engine/disk/disk';
import { isSameState } from '../engine/disk/stamp';
import type { Backend, Engine } from '../engine/engine';
import { overriding } from '../engine/overriding';
import type { HashResult, HashedFile } from '../engine/results';

const HEADER = JSON.stringify({ format: 'hashwright-resume', version: 1 });
const PREFIX = '.hashwright-resume-';
const WRITE_EVERY_MS = 1000;
const STATS_AT_ONCE = 64;

type Digests = HashedFile['digests'];
/** One line of the journal. It is in columns, because an object for each file would slow a run by a third. */
export interface JournalLine {
  /** What the names are relative to. */
  readonly folder: string;
  readonly names: readonly string[];
  readonly stamps: readonly string[];
  readonly algorithm: string;
  /** The digest is empty for a file that could not be hashed. */
  readonly digests: readonly string[];
}

/** Checks whether a path is a journal or a temporary file of ours. No checksum file should list those. */
export function isTemporaryFile(path: string): boolean {
  return path.includes('.hashwright-') && /[\\/]\.hashwright-(?:resume-[^\\/]+|[\w-]+\.tmp)$/.test(path);
}

export function journalPathOf(rules: PathRules, list: string): string {
  return rules.join(rules.dirname(list), PREFIX + rules.basename(list));
}

export class Journal {
  /** The files whose digests came from the journal, without being read again. */
  readonly resumed = new Set<string>();
  private readonly known = new Map<string, { stamp: string; digests: Digests }>();
  private unwritten: string[] = [];
  private writing: Promise<unknown> = Promise.resolve();
  private timer: ReturnType<typeof setTimeout> | undefined;
  private isStarted = false;

  private constructor(
    private readonly disk: Disk,
    private readonly path: string,
  ) {}

  /**
   * Runs `work` with the journal of the checksum file `list`. The journal is deleted if the work succeeds, and saved if
   * it fails.
   */
  static async runWith<T>(disk: Disk, list: string, work: (journal: Journal) => Promise<T>): Promise<T> {
    const journal = new Journal(disk, journalPathOf(disk.path, list));
    await journal.load().catch(() => undefined);
    try {
      const result = await work(journal);
      journal.unwritten = [];
      await journal.write();
      await disk.remove(journal.path).catch(() => undefined);
      return result;
    } finally {
      await journal.write();
    }
  }

  get isEmpty(): boolean {
    return this.known.size === 0;
  }

  mayKnow(path: string): boolean {
    return this.known.has(path);
  }

  record(noted: JournalLine): void {
    if (!this.disk.append) return;
    const home = this.disk.path.dirname(this.path);
    const folder = noted.folder === home ? '' : relativeName(this.disk.path, home, noted.folder);
    this.unwritten.push(JSON.stringify({ ...noted, folder }));
    this.timer ??= setTimeout(() => void this.write(), WRITE_EVERY_MS);
  }

  recordFile(file: HashResult): void {
    if (file.error || file.stamp === undefined) return;
    const folder = this.disk.path.dirname(file.path);
    const name = this.disk.path.basename(file.path);
    for (const [algorithm, digest = ''] of Object.entries(file.digests))
      this.record({ folder, names: [name], stamps: [file.stamp], algorithm, digests: [digest] });
  }

  /**
   * Returns a backend that records what it hashes, and does not read a file again if it is unchanged since it was
   * recorded.
   */
  wrap({ engine, disk }: Backend): Backend {
    const hashFiles: Engine['hashFiles'] = async (paths, algorithms, options = {}) => {
      const results = new Array<HashResult | undefined>(paths.length);
      await eachLimited(this.isEmpty ? [] : paths.entries(), STATS_AT_ONCE, async ([index, path]) => {
        options.signal?.throwIfAborted();
        const result = (results[index] = await this.lookUp(path, algorithms));
        if (result) options.onFile?.(index, result);
      });
      const unread = [...paths.keys()].filter((index) => !results[index]);
      await engine.hashFiles(
        unread.map((index) => itemAt(paths, index)),
        algorithms,
        {
          signal: options.signal,
          withStamps: true,
          onProgress:
            options.onProgress && ((position, ...done) => options.onProgress?.(itemAt(unread, position), ...done)),
          onFile: (position, result) => {
            results[itemAt(unread, position)] = result;
            this.recordFile(result);
            options.onFile?.(itemAt(unread, position), result);
          },
        },
      );
      return results as HashResult[];
    };
    const plainOnly: Engine['hashFiles'] = (paths, algorithms, options) =>
      (options?.parameters ?? options?.range)
        ? engine.hashFiles(paths, algorithms, options)
        : hashFiles(paths, algorithms, options);
    return { engine: overriding(engine, { hashFiles: plainOnly }), disk };
  }

  private async lookUp(path: string, algorithms: readonly string[]): Promise<HashedFile | undefined> {
    const known = this.known.get(path);
    if (!known || algorithms.some((id) => typeof known.digests[id] !== 'string')) return undefined;
    const info = await statIfPresent(this.disk, path);
    if (!info || !isSameState(known.stamp, info.stamp)) return undefined;
    this.resumed.add(path);
    return { path, size: info.size, digests: known.digests, stamp: known.stamp };
  }

  /** Appends the new lines. Errors are ignored, because the journal only saves work. */
  private write(): Promise<unknown> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const lines = this.unwritten.splice(0);
    if (lines.length === 0) return this.writing;
    const isFirst = !this.isStarted;
    this.isStarted = true;
    const append = async (): Promise<void> => {
      if (isFirst) await this.disk.remove(this.path);
      // Each write starts a new line, because the previous line may be truncated if the process was killed.
      await this.disk.append?.(this.path, `${isFirst ? HEADER : ''}\n${lines.join('\n')}`);
    };
    return (this.writing = this.writing.then(append).catch(() => undefined));
  }

  private async load(): Promise<void> {
    const decoder = new TextDecoder();
    let rest = '';
    for await (const chunk of this.disk.read(this.path)) {
      const lines = (rest + decoder.decode(chunk, { stream: true })).split('\n');
      if (!this.isStarted && lines.shift() !== HEADER) return;
      this.isStarted = true;
      rest = lines.pop() ?? '';
      for (const line of lines) this.loadLine(line);
    }
    this.loadLine(rest);
  }

  private loadLine(line: string): void {
    try {
      const { folder, names, stamps, algorithm, digests } = JSON.parse(line) as JournalLine;
      const base = this.disk.path.resolve(this.disk.path.dirname(this.path), folder);
      names.forEach((name, index) => {
        const path = this.disk.path.resolve(base, name);
        const stamp = itemAt(stamps, index);
        const digest = digests[index];
        const old = this.known.get(path);
        if (digest && /^\d+:[^:]*:\d/.test(stamp))
          this.known.set(path, { stamp, digests: { ...(old?.stamp === stamp && old.digests), [algorithm]: digest } });
      });
    } catch {
      // The line is truncated, so its files will be read again.
    }
  }
}
