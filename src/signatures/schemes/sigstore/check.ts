// From the bundles in one signature file to the signers of one file.
import { t } from '@vscode/l10n';
import { Pacer } from '../../../common/pace';
import { Refusal } from '../../content';
import { describePredicate } from '../../identity/words';
import type { Signer } from '../../signature';
import type { Subject } from '../../subject';
import type { Keys, SignatureSource } from '../scheme';
import type { Bundle } from './bundle';
import { coverageOf, type Coverage } from './coverage';
import { signerOf } from './signer';
import { statementIn } from './statement';

/** A file may hold the attestations of many releases. Those that are about other files are left out. */
export async function checkBundles(
  bundles: readonly Bundle[],
  file: Subject,
  keys: Keys,
  source: SignatureSource,
): Promise<Signer[]> {
  const signers: Signer[] = [];
  const misses: Coverage['kind'][] = [];
  const refusals: Refusal[] = [];
  const pacer = new Pacer(source.signal);
  for (const bundle of bundles) {
    if (pacer.isDue()) await pacer.rest();
    const statement = orRefusal(() => statementIn(bundle.content));
    if (statement instanceof Refusal) {
      refusals.push(statement);
      continue;
    }
    const isDetached = bundle.content.kind === 'detached';
    if (isDetached && source.isFoundBySubject) continue;
    const coverage = isDetached ? undefined : await coverageOf(statement, file);
    if (coverage && coverage.kind !== 'matches') {
      misses.push(coverage.kind);
      continue;
    }
    const { predicateType } = statement;
    const signer = await signerOf(bundle, file, keys, source);
    const notes = [...signer.notes];
    if (predicateType !== undefined) notes.push(describePredicate(predicateType));
    if (coverage?.otherName !== undefined) notes.push(t('It lists this file under the name {0}.', coverage.otherName));
    signers.push({ ...signer, predicateType, isUnderOtherName: coverage?.otherName !== undefined, notes });
  }
  // One of the publisher's files must not pass under the name of another.
  if (misses.includes('differs') && signers.every(({ isUnderOtherName }) => isUnderOtherName))
    return [mismatch(t('{0} gives another hash for this file name. It may be for another version.', source.name))];
  if (signers.length > 0) return signers;
  if (source.isFoundBySubject) return [];
  if (misses.includes('otherFiles')) return [mismatch(t('{0} is for a file with another hash.', source.name))];
  throw refusals[0] ?? new Refusal(t('It gives no SHA-256, SHA-384 or SHA-512 hash for this file.'));
}

function mismatch(note: string): Signer {
  return { status: 'bad', scheme: 'sigstore', isForOtherHash: true, notes: [note] };
}

function orRefusal<T>(read: () => T): T | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
