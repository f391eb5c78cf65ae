import { SerialQueue } from '../../common/pace';
import { DiskError, readAtMost, type Disk } from './disk';

export interface RecordFormat<T> {
  readonly version: number;
  readonly maxFileSize: number;
  readonly isRecord: (value: unknown) => value is T;
}

/** An array stored as `{version, records}`. The file is read before each change, because other windows write it too. */
export class RecordFile<T> {
  private readonly queue = new SerialQueue();

  constructor(
    private readonly disk: Disk,
    private readonly path: string,
    private readonly format: RecordFormat<T>,
    private readonly onSetAside: (path: string) => void,
  ) {}

  read(): Promise<T[]> {
    return this.queue.run(() => this.load());
  }

  change(edit: (records: T[]) => T[] | Promise<T[]>): Promise<void> {
    return this.queue.run(async () => {
      const records = await edit(await this.load());
      await this.disk.replace(this.path, [JSON.stringify({ version: this.format.version, records })]);
    });
  }

  remove(): Promise<void> {
    return this.queue.run(() => this.disk.remove(this.path));
  }

  private async load(): Promise<T[]> {
    let bytes: Uint8Array;
    try {
      bytes = await readAtMost(this.disk.read(this.path), this.format.maxFileSize);
    } catch (error) {
      if (error instanceof DiskError && error.code === 'notFound') return [];
      throw error;
    }
    const records = this.parse(new TextDecoder().decode(bytes));
    if (records) return records;
    // The file is damaged, or from a later version. It is renamed and kept, because it is the user's data.
    const aside = `${this.path}.unreadable-${Date.now()}`;
    await this.disk.rename(this.path, aside);
    this.onSetAside(aside);
    return [];
  }

  private parse(text: string): T[] | undefined {
    try {
      const { version, records } = JSON.parse(text) as { version?: unknown; records?: unknown };
      const isWhole = version === this.format.version && Array.isArray(records) && records.every(this.format.isRecord);
      return isWhole ? records : undefined;
    } catch {
      return undefined;
    }
  }
}
