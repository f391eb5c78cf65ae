// Stores the keys that did not match the publisher's fingerprint that the user entered.
import type { Disk } from '../engine/disk/disk';
import { RecordFile } from '../engine/disk/record-file';
import type { PublicKey } from './signature';

export interface RejectedKey extends Pick<PublicKey, 'fingerprint' | 'name'> {
  /** The path of the file that the key signed. */
  readonly signedFile: string;
  /** When the key was rejected, in milliseconds since 1970. */
  readonly time: number;
}

export class RejectedKeys {
  private readonly file: RecordFile<RejectedKey>;

  constructor(disk: Disk, path: string, onSetAside: (path: string) => void) {
    this.file = new RecordFile(disk, path, { version: 1, maxFileSize: 16 << 20, isRecord }, onSetAside);
  }

  read(): Promise<RejectedKey[]> {
    return this.file.read();
  }

  add(keys: readonly PublicKey[], signedFile: string): Promise<void> {
    const added = keys.map(({ fingerprint, name }) => ({ fingerprint, name, signedFile, time: Date.now() }));
    return this.file.change((records) => [...without(records, keys), ...added]);
  }

  async remove(keys: readonly Pick<PublicKey, 'fingerprint'>[]): Promise<void> {
    if ((await this.read()).length > 0) await this.file.change((records) => without(records, keys));
  }
}

function without(records: readonly RejectedKey[], keys: readonly Pick<PublicKey, 'fingerprint'>[]): RejectedKey[] {
  return records.filter((record) => !keys.some(({ fingerprint }) => fingerprint === record.fingerprint));
}

function isRecord(value: unknown): value is RejectedKey {
  const { fingerprint, name = '', signedFile, time } = value as Record<string, unknown>;
  return [fingerprint, name, signedFile].every((text) => typeof text === 'string') && typeof time === 'number';
}
