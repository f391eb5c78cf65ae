// Checks whether a bundle is about a given file. Sigstore's library never compares an attestation with the file, so
// this code does.
import { toHex } from '../../../digests/bytes';
import { foldedPathKey } from '../../../engine/disk/same-file';
import type { SignedData } from '../../signed-data';
import type { SignedSubject, AttestationStatement } from './statement';

export type Coverage =
  | { readonly kind: 'matches'; readonly subject: SignedSubject; readonly isNamed: boolean }
  /** The statement gives a different hash for a file with this name. */
  | { readonly kind: 'differs' }
  | { readonly kind: 'otherFiles' }
  | { readonly kind: 'noStrongHash' };

/** Decides which subjects refer to the file by name. */
interface SubjectMatcher {
  readonly isExact: boolean;
  readonly namesFile: (subject: SignedSubject) => boolean;
}

/**
 * Returns the rule for which subjects name the file. `path` is the file's path relative to the attestations' folder. If
 * any subject has exactly that path, only such subjects count, which distinguishes `linux/tool` from `mac/tool`.
 * Otherwise the base name is enough.
 */
export function createSubjectMatcher(
  statements: readonly AttestationStatement[],
  file: SignedData,
  path: string | undefined,
): SubjectMatcher {
  const isAtPath = (subject: SignedSubject): boolean => path !== undefined && pathOf(subject) === path;
  const isExact = statements.some(({ subjects }) => subjects.some(isAtPath));
  return { isExact, namesFile: isExact ? isAtPath : (subject) => isNamedAs(subject, file.name) };
}

function pathOf({ path, name }: SignedSubject): string | undefined {
  return path ?? name?.replace(/^\.[\\/]/, '');
}

export async function coverageOf(
  { subjects }: AttestationStatement,
  file: SignedData,
  { namesFile }: SubjectMatcher,
): Promise<Coverage> {
  const usable = subjects.filter(({ hashes }) => hashes.length > 0);
  const named = usable.filter(namesFile);
  if (usable.length === 0 || (named.length === 0 && subjects.some(namesFile))) return { kind: 'noStrongHash' };
  // If the statement names the file, compare only with those subjects, so that another file's hash is not accepted.
  const isNamed = named.length > 0;
  const subject = await firstMatch(isNamed ? named : usable, file);
  if (subject) return { kind: 'matches', subject, isNamed };
  return { kind: isNamed ? 'differs' : 'otherFiles' };
}

function isNamedAs({ fileNames }: SignedSubject, name: string | undefined): boolean {
  return name !== undefined && fileNames.some((own) => foldedPathKey(own) === foldedPathKey(name));
}

async function firstMatch(subjects: readonly SignedSubject[], file: SignedData): Promise<SignedSubject | undefined> {
  for (const subject of subjects) if (await hasAllHashes(subject, file)) return subject;
  return undefined;
}

async function hasAllHashes({ hashes }: SignedSubject, file: SignedData): Promise<boolean> {
  for (const { algorithm, hex } of hashes) if (toHex(await file.digest(algorithm)) !== hex) return false;
  return true;
}
