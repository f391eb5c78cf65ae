// Checks the bundles in one signature file against one file, and returns the file's signers.
import { t } from '@vscode/l10n';
import { Pacer } from '../../../common/pace';
import { SignatureError } from '../../content';
import { describePredicate } from '../../identity/describe';
import { matchesFileContent, haveSameKey, shouldDropOtherNameMatch, isSuperseded } from '../../other-versions';
import { isGood, type SignerResult } from '../../signature';
import type { SignedData } from '../../signed-data';
import type { AvailableKeys, SignatureSource } from '../scheme';
import type { Bundle } from './bundle';
import { coverageOf, createSubjectMatcher, type Coverage } from './coverage';
import { signerOf } from './signer';
import { statementIn, type AttestationStatement } from './statement';

/**
 * Returns the signers of `file`. A signature file may contain the attestations of many releases, so those about other
 * files are skipped.
 */
export async function checkBundles(
  bundles: readonly Bundle[],
  file: SignedData,
  keys: AvailableKeys,
  source: SignatureSource,
): Promise<SignerResult[]> {
  const readable: { bundle: Bundle; statement: AttestationStatement }[] = [];
  const refusals: SignatureError[] = [];
  for (const bundle of bundles) {
    const statement = statementIn(bundle.content);
    if (statement instanceof SignatureError) refusals.push(statement);
    else readable.push({ bundle, statement });
  }
  const naming = createSubjectMatcher(
    readable.map(({ statement }) => statement),
    file,
    source.subjectPath,
  );

  const signers: SignerResult[] = [];
  const contradicting: Bundle[] = [];
  let hasOtherFiles = false;
  const pacer = new Pacer(source.signal, 1);
  for (const { bundle, statement } of readable) {
    if (pacer.isDue()) await pacer.pause();
    if (bundle.content.kind === 'detached') {
      if (!source.isFoundBySubject) signers.push(await signerOf(bundle, file, keys, source));
      continue;
    }
    const coverage = await coverageOf(statement, file, naming);
    if (coverage.kind === 'matches')
      signers.push(withStatement(await signerOf(bundle, file, keys, source), statement, coverage, source));
    if (coverage.kind === 'differs') contradicting.push(bundle);
    if (coverage.kind === 'otherFiles') hasOtherFiles = true;
  }

  const author = await mostTrustedAuthor(contradicting, file, keys, source);
  const resolved = author ? resolveContradiction(author, signers, source) : signers;
  if (resolved.length > 0 || source.isFoundBySubject)
    return resolved.map((signer) => ({ ...signer, hasExactPath: naming.isExact }));
  if (hasOtherFiles)
    return [
      {
        status: 'bad',
        scheme: 'sigstore',
        notes: [t('{0} is the signature of a file with a different hash.', source.name)],
      },
    ];
  throw refusals[0] ?? new SignatureError(t('The attestation has no SHA-256, SHA-384 or SHA-512 hash for this file.'));
}

function withStatement(
  signer: SignerResult,
  { predicateType }: AttestationStatement,
  { subject, isNamed }: Extract<Coverage, { kind: 'matches' }>,
  { subjectPath }: SignatureSource,
): SignerResult {
  if (predicateType === undefined) return signer;
  const notes = [...signer.notes, describePredicate(predicateType)];
  if (subject.name === undefined) return { ...signer, predicateType, notes };
  if (!isNamed || (subject.path !== undefined && subject.path !== subjectPath))
    notes.push(t('The attestation lists this file under the name {0}.', subject.name));
  return { ...signer, predicateType, attestedName: isNamed ? 'own' : 'other', notes };
}

/**
 * Decides the result when `author` has attested a different hash for the file's name, while `signers` have signed the
 * file's actual content.
 */
function resolveContradiction(
  author: SignerResult,
  signers: readonly SignerResult[],
  source: SignatureSource,
): SignerResult[] {
  const note = t(
    '{0} has a different hash for this file name. Unless you are sure that {0} is for another version or project, do not use the file.',
    source.name,
  );
  const contradiction: SignerResult = {
    status: 'bad',
    scheme: 'sigstore',
    contradictedBy: author.status,
    notes: [note],
  };
  if (!isSuperseded(contradiction, signers)) return [contradiction];
  // No note is needed if both attestations have the same signer, which is usual for several releases of one project.
  const remark = t('In {0}, another signer has a different hash for this file name.', source.name);
  return signers
    .filter((signer) => !shouldDropOtherNameMatch(signer, [contradiction]))
    .map((signer) => (haveSameKey(signer, author) ? signer : { ...signer, notes: [...signer.notes, remark] }));
}

/** Returns the most trusted signer among these attestations, which give another hash for the file's name. */
async function mostTrustedAuthor(
  bundles: readonly Bundle[],
  file: SignedData,
  keys: AvailableKeys,
  source: SignatureSource,
): Promise<SignerResult | undefined> {
  const authors: SignerResult[] = [];
  const pacer = new Pacer(source.signal, 1);
  for (const bundle of bundles) {
    if (pacer.isDue()) await pacer.pause();
    const author = await signerOf(bundle, file, keys, source).catch((error: unknown): SignerResult => {
      if (error instanceof SignatureError) return { status: 'unsupported', scheme: 'sigstore', notes: [] };
      throw error;
    });
    // Names such as `checksums.txt` are common. So an attestation that was found only by the file's name is ignored if
    // its signature is invalid, or if the user specified another signer.
    const isUnexpectedSigner =
      keys.hasNamedSigner === true && author.status !== 'trusted' && author.isOtherSigner !== false;
    if (!source.isFoundBySubject || (matchesFileContent(author) && !isUnexpectedSigner)) authors.push(author);
    if (author.status === 'trusted') return author;
  }
  return authors.find(isGood) ?? authors[0];
}
