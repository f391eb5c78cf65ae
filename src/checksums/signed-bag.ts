// Which of the signatures in a bag speaks for it. One over bagit.txt cannot: that is the same in every bag.
import { t } from '@vscode/l10n';
import { filterInTurn, groupBy } from '../common/collections';
import type { ByteEngine } from '../engine/engine';
import { hashChunks, piecesOf } from '../engine/hashing';
import { allowsPass, deciding, UNSIGNED, type Signature } from '../signatures/signature';
import type { Entry, Part } from './reading/list';

export interface SignedPart {
  readonly name: string;
  readonly signature: Signature;
}

/** A bad one counts wherever it is. Any other must be over a list that leads to all of the payload. */
export async function signatureOverBag(
  engine: ByteEngine,
  entries: readonly Entry[],
  parts: readonly Part[],
  signed: readonly SignedPart[],
): Promise<Signature> {
  const byPart = groupBy(entries, ({ extras }) => extras?.pin?.origin?.name);
  const payload = entries.filter(({ name }) => name.startsWith('data/'));
  const [speaking, notes] = [[] as Signature[], [] as string[]];
  for (const { name, signature } of signed) {
    const own = byPart.get(name) ?? [];
    const manifests = await filterInTurn(own, (entry) => isOfPart(engine, entry, parts));
    const covered = new Set(
      [...own, ...manifests.flatMap(({ name }) => byPart.get(name) ?? [])].map(({ name }) => name),
    );
    const isWhole = own.length > 0 && payload.every(({ name }) => covered.has(name));
    if (isWhole || !allowsPass({ ...signature, isRequired: false })) speaking.push(signature);
    else notes.push(t('The signature of {0} does not cover the payload.', name));
  }
  const chosen = deciding(speaking, (signature) => signature) ?? UNSIGNED;
  return {
    ...chosen,
    notes: [...chosen.notes, ...notes],
    basis: signed.flatMap(({ signature }) => signature.basis ?? []),
  };
}

/** Whether the entry is of a manifest, by the bytes that were read as that manifest. */
async function isOfPart(
  engine: ByteEngine,
  { name, algorithm, expected }: Entry,
  parts: readonly Part[],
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
