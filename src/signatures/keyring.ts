// Stores the keys that the user has confirmed or added.
import { t } from '@vscode/l10n';
import type { Disk } from '../engine/disk/disk';
import { RecordFile } from '../engine/disk/record-file';
import type { PublicKey, SignatureTrust } from './signature';
import { formatDate } from './describe';

const MAX_FILE_SIZE = 64 << 20;

export interface TrustedKey {
  readonly key: PublicKey;
  /** The path of the signed file that was being checked when the user trusted this key, if any. */
  readonly trustedFor?: string | undefined;
  /** How the key was added: `fingerprint`, `identity`, `clipboard`, or the path of a key file. */
  readonly source: string;
  /** When the key was added, in milliseconds since 1970. */
  readonly time: number;
}

export class Keyring {
  private readonly file: RecordFile<TrustedKey>;

  constructor(disk: Disk, path: string, onSetAside: (path: string) => void) {
    this.file = new RecordFile(disk, path, { version: 1, maxFileSize: MAX_FILE_SIZE, isRecord }, onSetAside);
  }

  read(): Promise<TrustedKey[]> {
    return this.file.read();
  }

  /**
   * Adds keys. An OpenPGP key that is already stored is merged with the new copy, so nothing is lost, in particular no
   * revocation.
   */
  add(keys: readonly PublicKey[], origin: Pick<TrustedKey, 'trustedFor' | 'source'>): Promise<void> {
    return this.file.change(async (records) => {
      const { mergeKeyCopies } = await import('./schemes/openpgp/keys');
      const all = new Map(records.map((record) => [record.key.fingerprint, record]));
      for (const added of keys) {
        const old = all.get(added.fingerprint);
        if (!old && added.kind === 'revocation')
          throw new Error(t('This file revokes a key that is not one of your trusted keys.'));
        const key = (old?.key.kind === 'openpgp' ? mergeKeyCopies([added, old.key]) : undefined) ?? added;
        all.set(key.fingerprint, { ...origin, time: Date.now(), ...old, key });
      }
      if (JSON.stringify([...all.values()]).length > MAX_FILE_SIZE / 4)
        throw new Error(t('There is no room for more keys. Remove some first.'));
      return [...all.values()];
    });
  }

  remove(fingerprint: string): Promise<void> {
    return this.file.change((records) => records.filter(({ key }) => key.fingerprint !== fingerprint));
  }
}

export function trustFromRecords(records: readonly TrustedKey[]): SignatureTrust {
  return {
    keys: records.map(({ key }) => key),
    fingerprints: [],
    origins: new Map(records.map((record) => [record.key.fingerprint, describeOrigin(record)])),
    firstUses: new Map(records.map(({ key, trustedFor }) => [key.fingerprint, trustedFor])),
  };
}

export function describeOrigin({ trustedFor, source, time }: TrustedKey): string {
  const how = describeSource(source, formatDate(time));
  return trustedFor === undefined ? how : `${t('First trusted for {0}.', trustedFor)} ${how}`;
}

function describeSource(source: string, date: string): string {
  if (source === 'fingerprint') return t('You confirmed this key by its fingerprint on {0}.', date);
  if (source === 'identity') return t('You confirmed this signer on {0}.', date);
  if (source === 'clipboard') return t('You added this key from the clipboard on {0}.', date);
  return t('You added this key from {0} on {1}.', source, date);
}

function isRecord(value: unknown): value is TrustedKey {
  const { key, source, time, trustedFor = '' } = value as Record<string, unknown>;
  const { kind, fingerprint, material, name = '' } = key as Record<string, unknown>;
  return (
    [kind, fingerprint, material, name, source, trustedFor].every((text) => typeof text === 'string') &&
    typeof time === 'number'
  );
}
