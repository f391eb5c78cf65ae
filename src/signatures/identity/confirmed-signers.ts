// Stores the Sigstore signers that the user has confirmed.
import type { Disk } from '../../engine/disk/disk';
import { RecordFile } from '../../engine/disk/record-file';
import type { TrustedKey } from '../keyring';
import type { StableIdentity } from './identity';
import { keyOfIdentity } from './describe';

interface ConfirmedSigner {
  readonly identity: StableIdentity;
  /** The path of the signed file that was being checked when the user confirmed this signer. */
  readonly trustedFor?: string | undefined;
  /** When the signer was confirmed, in milliseconds since 1970. */
  readonly time: number;
}

export class ConfirmedSigners {
  private readonly file: RecordFile<ConfirmedSigner>;

  constructor(disk: Disk, path: string, onSetAside: (path: string) => void) {
    this.file = new RecordFile(disk, path, { version: 1, maxFileSize: 16 << 20, isRecord }, onSetAside);
  }

  /** Returns the confirmed signers as `TrustedKey` records, so that they can be listed with the trusted keys. */
  async read(): Promise<TrustedKey[]> {
    const records = await this.file.read();
    return records.map(({ identity, ...origin }) => ({ ...origin, key: keyOfIdentity(identity), source: 'identity' }));
  }

  /** Adds signers. A signer that is already confirmed keeps its existing record. */
  add(identities: readonly StableIdentity[], trustedFor: string | undefined): Promise<void> {
    return this.file.change((records) => {
      const added = identities.map((identity) => ({ identity, trustedFor, time: Date.now() }));
      return [...new Map([...added, ...records].map((record) => [fingerprintOf(record), record])).values()];
    });
  }

  async remove(fingerprint: string): Promise<void> {
    const isOther = (record: ConfirmedSigner): boolean => fingerprintOf(record) !== fingerprint;
    if (!(await this.file.read()).every(isOther)) await this.file.change((records) => records.filter(isOther));
  }
}

function fingerprintOf({ identity }: ConfirmedSigner): string {
  return keyOfIdentity(identity).fingerprint;
}

function isRecord(value: unknown): value is ConfirmedSigner {
  const { identity, time, trustedFor = '' } = value as Record<string, unknown>;
  const { name, issuer, repository = '', repositoryId = '' } = identity as Record<string, unknown>;
  const texts = [name, issuer, repository, repositoryId, trustedFor];
  return texts.every((text) => typeof text === 'string') && typeof time === 'number';
}
