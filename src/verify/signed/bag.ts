// Decides which of a bag's signatures counts for the whole bag. A good signature on `bagit.txt` does not, because that
// file is the same in every bag.
import { t } from '@vscode/l10n';
import { filterAsync, groupBy } from '../../common/collections';
import { firstFew } from '../../common/text';
import type { Backend, ByteEngine } from '../../engine/engine';
import { hashChunks, piecesOf } from '../../engine/hashing';
import { subjectOfSignature } from '../../signatures/beside';
import {
  pickDecidingSignature,
  isBadOrRevoked,
  isGood,
  UNSIGNED,
  type SignatureResult,
} from '../../signatures/signature';
import { detailsOfSignature } from '../../signatures/describe';
import { BAG_DECLARATION } from '../../checksums/embedded/bag-files';
import { EntryTable } from '../../checksums/reading/entry-table';
import type { Entry } from '../../checksums/reading/entry';
import type { ManifestPart } from '../../checksums/reading/list';
import { withWeakHashNote } from './weakness';

interface Bag {
  readonly entries: EntryTable;
  readonly parts: readonly ManifestPart[];
  readonly metadataFiles: readonly string[];
}

/** Checks the signature of one part of a bag. Returns `undefined` if the part has none. */
type Checker = (part: ManifestPart, signatureFile: string | undefined) => Promise<SignatureResult | undefined>;

/**
 * Returns the signature that counts for a bag. A bad signature on any manifest fails the whole bag. A good one counts
 * only if it covers all of the payload.
 */
export async function signatureOverBag(
  backend: Backend,
  bag: Bag,
  signatureFile: string | undefined,
  check: Checker,
): Promise<SignatureResult> {
  const signed = await signaturesOfParts(backend, bag.parts, signatureFile, check);
  if (signed.size === 0) return UNSIGNED;
  const entries = [...bag.entries];
  const byPart = groupBy(entries, ({ extras }) => extras?.pin?.origin?.name);
  const applicable: SignatureResult[] = [];
  const notes: string[] = [];
  for (const [name, signature] of signed) {
    const own = byPart.get(name) ?? [];
    const manifests = await filterAsync(own, (entry) => matchesManifest(backend.engine, entry, bag.parts));
    const covered = [...own, ...manifests.flatMap(({ name }) => byPart.get(name) ?? [])];
    const names = new Set([name, ...covered.map(({ name }) => name)]);
    const uncovered = [...entries.map(({ name }) => name), ...bag.metadataFiles].filter((name) => !names.has(name));
    if (isBadOrRevoked(signature)) applicable.push(signature);
    else if (own.length === 0 || uncovered.some((name) => name.startsWith('data/')))
      notes.push(t("The signature of {0} does not cover the bag's payload files.", name));
    else {
      const gap =
        uncovered.length > 0
          ? [t("The signature covers the bag's payload files, but not {0}.", firstFew(uncovered))]
          : [];
      applicable.push(withWeakHashNote({ ...signature, notes: [...gap, ...signature.notes] }, EntryTable.of(covered)));
    }
  }
  const unread = [...signed.values()].filter(({ hasUnreadFile }) => hasUnreadFile);
  const chosen = pickDecidingSignature(applicable, (signature) => signature) ?? UNSIGNED;
  return {
    ...chosen,
    notes: [
      ...chosen.notes,
      ...notes,
      ...unread.flatMap((other) => (other.subject === chosen.subject ? [] : detailsOfSignature(other))),
    ],
    hasUnreadFile: unread.length > 0,
    dependencies: [...signed.values()].flatMap(({ dependencies = [] }) => dependencies),
  };
}

/**
 * Returns the signature of each part, by name. If the user gave a signature file, other signatures count only against
 * the bag.
 */
async function signaturesOfParts(
  { disk }: Backend,
  parts: readonly ManifestPart[],
  signatureFile: string | undefined,
  check: Checker,
): Promise<Map<string, SignatureResult>> {
  const subject = subjectOfSignature(disk.path.basename(signatureFile ?? ''));
  const named =
    signatureFile === undefined
      ? []
      : await partsForSignatureFile(parts, subject, (part) => check(part, signatureFile));
  const found = new Map<string, SignatureResult>();
  // Go in reverse, so that tag manifests come first. They cover the most, and the first of several equal signatures is
  // used.
  for (const part of parts.toReversed()) {
    const isNamed = named.includes(part);
    const signature = await check(part, isNamed ? signatureFile : undefined);
    if (signature && (signatureFile === undefined || isNamed || isBadOrRevoked(signature) || signature.hasUnreadFile))
      found.set(part.name, signature);
  }
  return found;
}

/**
 * Returns the parts that the user's signature file is for: the part that it is named after, or else the parts that it
 * is valid for, or else every manifest.
 */
async function partsForSignatureFile(
  parts: readonly ManifestPart[],
  subject: string | undefined,
  check: (part: ManifestPart) => Promise<SignatureResult | undefined>,
): Promise<readonly ManifestPart[]> {
  const byName = parts.filter(({ name }) => name === subject);
  if (byName.length > 0) return byName;
  const fitting = await filterAsync(parts, async (part) => isGood((await check(part)) ?? UNSIGNED));
  return fitting.length > 0 ? fitting : parts.filter(({ name }) => name !== BAG_DECLARATION);
}

/**
 * Checks whether the entry names one of the bag's manifests, and matches the bytes that were read for that manifest.
 */
async function matchesManifest(
  engine: ByteEngine,
  { name, algorithm, expected }: Entry,
  parts: readonly ManifestPart[],
): Promise<boolean> {
  const part = parts.find((part) => part.name === name);
  if (!part || (await engine.lacks([algorithm.id])).length > 0) return false;
  const { digests } = await hashChunks(
    engine,
    part.pieces.flatMap((piece) => [...piecesOf(piece)]),
    [algorithm.id],
  );
  return digests[algorithm.id] === expected;
}
