// From the bundles in one signature file to the signers of one file.
import { t } from '@vscode/l10n';
import { giveWay, Pacer } from '../../../common/pace';
import { Refusal } from '../../content';
import { describePredicate } from '../../identity/words';
import { fitsFile, isSuperseded } from '../../other-versions';
import { isGood, type Signer } from '../../signature';
import type { Subject } from '../../subject';
import type { Keys, SignatureSource } from '../scheme';
import type { Bundle } from './bundle';
import { coverageOf } from './coverage';
import { signerOf } from './signer';
import { statementIn, type Statement } from './statement';

/** A file may hold the attestations of many releases. Those that are about other files are left out. */
export async function checkBundles(
  bundles: readonly Bundle[],
  file: Subject,
  keys: Keys,
  source: SignatureSource,
): Promise<Signer[]> {
  const signers: Signer[] = [];
  const contradicting: Bundle[] = [];
  const refusals: Refusal[] = [];
  let hasOtherFiles = false;
  const pacer = new Pacer(source.signal);
  for (const bundle of bundles) {
    if (pacer.isDue()) await pacer.rest();
    const statement = orRefusal(() => statementIn(bundle.content));
    if (statement instanceof Refusal) refusals.push(statement);
    else if (bundle.content.kind === 'detached') {
      if (!source.isFoundBySubject) signers.push(await signerOf(bundle, file, keys, source));
    } else {
      const coverage = await coverageOf(statement, file, source.subjectPath);
      if (coverage.kind === 'matches')
        signers.push(withStatement(await signerOf(bundle, file, keys, source), statement, coverage.otherName));
      if (coverage.kind === 'differs') contradicting.push(bundle);
      if (coverage.kind === 'otherFiles') hasOtherFiles = true;
    }
  }

  const contradiction = await strongestOf(contradicting, file, keys, source);
  if (contradiction && !isSuperseded(contradiction, signers)) return [contradiction];
  // Where its name is in dispute, one of the publisher's files must not pass under the name of another.
  if (contradiction) return signers.filter(({ isUnderOtherName }) => !isUnderOtherName);
  if (signers.length > 0 || source.isFoundBySubject) return signers;
  if (hasOtherFiles)
    return [{ status: 'bad', scheme: 'sigstore', notes: [t('{0} is for a file with another hash.', source.name)] }];
  throw refusals[0] ?? new Refusal(t('It gives no SHA-256, SHA-384 or SHA-512 hash for this file.'));
}

function withStatement(signer: Signer, { predicateType }: Statement, otherName: string | undefined): Signer {
  const notes = [...signer.notes];
  if (predicateType !== undefined) notes.push(describePredicate(predicateType));
  if (otherName !== undefined) notes.push(t('It lists this file under the name {0}.', otherName));
  return { ...signer, predicateType, isUnderOtherName: otherName !== undefined, notes };
}

/** Of the attestations that give another hash for the file's name, the one whose signer is trusted most. */
async function strongestOf(
  bundles: readonly Bundle[],
  file: Subject,
  keys: Keys,
  source: SignatureSource,
): Promise<Signer | undefined> {
  const authors: Signer[] = [];
  for (const bundle of bundles) {
    await giveWay();
    source.signal?.throwIfAborted();
    const author = await signerOf(bundle, file, keys, source).catch((error: unknown): Signer => {
      if (error instanceof Refusal) return { status: 'unsupported', scheme: 'sigstore', notes: [] };
      throw error;
    });
    // A name such as `checksums.txt` is too common to fail a file on the word of nobody, or of a known stranger.
    if (!source.isFoundBySubject || (fitsFile(author) && !author.isOtherSigner)) authors.push(author);
    if (author.status === 'trusted') break;
  }
  const author = authors.find(({ status }) => status === 'trusted') ?? authors.find(isGood) ?? authors[0];
  if (!author) return undefined;
  const note = t(
    '{0} gives another hash for this file name. If it is for another version or project, move it to another folder.',
    source.name,
  );
  return { status: 'bad', scheme: 'sigstore', contradictedBy: author.status, notes: [note] };
}

function orRefusal<T>(read: () => T): T | Refusal {
  try {
    return read();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
