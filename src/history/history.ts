import { DiskError, readAtMost, type Disk } from '../engine/disk/disk';

const FORMAT_VERSION = 1;
export const MOST_RECORDS = 500;
const LARGEST_FILE = 16 << 20;

export interface HistoryRecord {
  readonly uri: string;
  readonly name: string;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly digests: Readonly<Record<string, string>>;
}

/** Recent results, newest first. The file is read before each change, because other windows write it too. */
export class History {
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly disk: Disk,
    private readonly path: string,
    private readonly onSetAside: (path: string) => void,
  ) {}

  read(): Promise<HistoryRecord[]> {
    return this.inTurn(() => this.load());
  }

  add(added: readonly HistoryRecord[]): Promise<void> {
    return this.inTurn(async () => {
      const kept = (await this.load()).filter((old) => !added.some((record) => isSameResult(old, record)));
      const records = [...added, ...kept].slice(0, MOST_RECORDS);
      await this.disk.replace(this.path, [JSON.stringify({ version: FORMAT_VERSION, records })]);
    });
  }

  clear(): Promise<void> {
    return this.inTurn(() => this.disk.remove(this.path));
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async load(): Promise<HistoryRecord[]> {
    let bytes: Uint8Array;
    try {
      bytes = await readAtMost(this.disk.read(this.path), LARGEST_FILE);
    } catch (error) {
      if (error instanceof DiskError && error.code === 'notFound') return [];
      throw error;
    }
    const records = parse(new TextDecoder().decode(bytes));
    if (records) return records;
    // It may be damaged, or from a later version. Either way it is the user's.
    const aside = `${this.path}.unreadable-${Date.now()}`;
    await this.disk.rename(this.path, aside);
    this.onSetAside(aside);
    return [];
  }
}

function parse(text: string): HistoryRecord[] | undefined {
  try {
    const { version, records } = JSON.parse(text) as { version?: unknown; records?: unknown };
    return version === FORMAT_VERSION && Array.isArray(records) && records.every(isRecord) ? records : undefined;
  } catch {
    return undefined;
  }
}

function isRecord(value: unknown): value is HistoryRecord {
  const { uri, name, size, time, digests } = value as Record<string, unknown>;
  return (
    [uri, name, ...Object.values(digests as Record<string, unknown>)].every((text) => typeof text === 'string') &&
    typeof size === 'number' &&
    typeof time === 'number'
  );
}

function isSameResult(old: HistoryRecord, record: HistoryRecord): boolean {
  return old.uri === record.uri && Object.entries(old.digests).every(([id, digest]) => record.digests[id] === digest);
}
