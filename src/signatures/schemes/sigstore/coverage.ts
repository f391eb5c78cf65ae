// Whether a bundle is about a given file. Sigstore's library never compares an attestation with the file, so this does.
import { toHex } from '../../../digests/bytes';
import { likeness } from '../../../engine/disk/same-file';
import type { Subject } from '../../subject';
import type { SignedSubject, Statement } from './statement';

export type Coverage =
  /** `otherName` is set if the statement has the file's hash, but not under the file's name. */
  | { readonly kind: 'matches'; readonly otherName: string | undefined }
  /** It gives another hash for a file of this name. */
  | { readonly kind: 'differs' }
  | { readonly kind: 'otherFiles' }
  | { readonly kind: 'noStrongHash' };

/** `path` leads from the attestation's folder to the file. It tells `linux/tool` from `mac/tool`. */
export async function coverageOf({ subjects }: Statement, file: Subject, path: string | undefined): Promise<Coverage> {
  const usable = subjects.filter(({ hashes }) => hashes.length > 0);
  const atPath = path?.includes('/') ? usable.filter((subject) => subject.path === path) : [];
  const named = atPath.length > 0 ? atPath : usable.filter((subject) => isNamedAs(subject, file.name));
  // If the statement names the file, the hash of another of its files must not pass for it.
  if (named.length > 0)
    return (await firstMatch(named, file)) ? { kind: 'matches', otherName: undefined } : { kind: 'differs' };
  if (usable.length === 0 || subjects.some((subject) => isNamedAs(subject, file.name))) return { kind: 'noStrongHash' };
  const match = await firstMatch(usable, file);
  return match ? { kind: 'matches', otherName: match.name } : { kind: 'otherFiles' };
}

function isNamedAs({ fileNames }: SignedSubject, name: string | undefined): boolean {
  return name !== undefined && fileNames.some((own) => likeness(own) === likeness(name));
}

async function firstMatch(subjects: readonly SignedSubject[], file: Subject): Promise<SignedSubject | undefined> {
  for (const subject of subjects) if (await hasAllHashes(subject, file)) return subject;
  return undefined;
}

async function hasAllHashes({ hashes }: SignedSubject, file: Subject): Promise<boolean> {
  for (const { algorithm, hex } of hashes) if (toHex(await file.digest(algorithm)) !== hex) return false;
  return true;
}
