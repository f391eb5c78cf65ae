import type { Disk } from '../engine/disk/disk';
import { RecordFile } from '../engine/disk/record-file';

export const MAX_RECORDS = 500;

export interface HistoryRecord {
  readonly uri: string;
  readonly name: string;
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly digests: Readonly<Record<string, string>>;
}

/** Recent results, newest first. */
export class History {
  private readonly file: RecordFile<HistoryRecord>;

  constructor(disk: Disk, path: string, onSetAside: (path: string) => void) {
    this.file = new RecordFile(disk, path, { version: 1, maxFileSize: 16 << 20, isRecord }, onSetAside);
  }

  read(): Promise<HistoryRecord[]> {
    return this.file.read();
  }

  add(added: readonly HistoryRecord[]): Promise<void> {
    return this.file.change((records) => {
      const kept = records.filter((old) => !added.some((record) => isSameResult(old, record)));
      return [...added, ...kept].slice(0, MAX_RECORDS);
    });
  }

  clear(): Promise<void> {
    return this.file.remove();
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
