// Determines who signed one bundle, and whether that signer is trusted.
import { t } from '@vscode/l10n';
import { messageOf } from '../../../common/errors';
import { fromBase64, SignatureError } from '../../content';
import { compareSigner } from '../../identity/expected';
import { withoutRef, type Identity } from '../../identity/identity';
import { describeWorkflow, keyOfIdentity } from '../../identity/describe';
import type { PublicKey, SignerResult } from '../../signature';
import type { SignedData } from '../../signed-data';
import { formatDate } from '../../describe';
import { signerStatusOf, type AvailableKeys, type SignatureSource } from '../scheme';
import type { Bundle } from './bundle';
import { malformed } from './json';
import { sigstoreLibrary } from './library';
import { pemBlocks } from './pem';
import { describeUnknownService, loadTrustedRoot } from './trusted-root';

const MAX_KEYS_TRIED = 100;
const scheme = 'sigstore';

type KeyTest = (spki: Uint8Array) => Promise<boolean>;

/**
 * Verifies a bundle and returns its signer. Unless the signature is detached, the caller must already have compared the
 * bundle's subject with the file.
 */
export async function signerOf(
  bundle: Bundle,
  file: SignedData,
  keys: AvailableKeys,
  source: SignatureSource,
): Promise<SignerResult> {
  const { isSignedBy } = await sigstoreLibrary();
  const isMadeWith: KeyTest = (spki) =>
    isSignedBy(bundle, spki, (algorithm, before) => file.digest(algorithm, before && { before }));
  const [bundledCertificate] = bundle.certificates;
  // A publisher who signs with a key may also get a certificate for it. A trusted key is then enough by itself.
  const trusted = keys.named.filter((key) => key.kind === 'cosign');
  if (bundledCertificate) {
    const key = await findKey(trusted, isMadeWith);
    if (key) return signerWithKey({ ...bundle, logEntries: [], timestamps: [], certificates: [] }, key, keys);
    return signerWithCertificate(bundle, bundledCertificate, isMadeWith, keys);
  }

  const candidates = (await keys.all()).filter(({ kind }) => kind === 'cosign');
  const key = await findKey(candidates, isMadeWith);
  if (key && keys.trusts(key)) return signerWithKey(bundle, key, keys);
  const isBare = bundle.logEntries.length + bundle.timestamps.length === 0 && bundle.keyHint === undefined;
  const [siblingCertificate] = isBare ? pemBlocks((await source.readCertificate()) ?? '', 'CERTIFICATE') : [];
  if (siblingCertificate && !key)
    return signerWithCertificate(
      { ...bundle, certificates: [siblingCertificate] },
      siblingCertificate,
      isMadeWith,
      keys,
    );
  return key ? signerWithKey(bundle, key, keys) : signerWithoutKey(bundle, candidates, keys);
}

async function findKey(candidates: readonly PublicKey[], isMadeWith: KeyTest): Promise<PublicKey | undefined> {
  for (const key of candidates.slice(0, MAX_KEYS_TRIED)) if (await isMadeWith(fromBase64(key.material))) return key;
  return undefined;
}

async function signerWithKey(bundle: Bundle, key: PublicKey, keys: AvailableKeys): Promise<SignerResult> {
  const proofs = await checkProofs(bundle, fromBase64(key.material), keys);
  if ('status' in proofs) return { ...proofs, scheme, key };
  return { ...signerStatusOf(true, keys.trusts(key)), ...proofs, scheme, key };
}

/**
 * Returns the result when none of the available keys made the signature. Without a key hint, a changed file looks the
 * same as a wrong key.
 */
async function signerWithoutKey(bundle: Bundle, all: readonly PublicKey[], keys: AvailableKeys): Promise<SignerResult> {
  const { keyHint, content } = bundle;
  const { mayBeSignedBy } = await sigstoreLibrary();
  const candidates = all.filter(({ material }) => mayBeSignedBy(bundle, fromBase64(material)));
  const hinted = all.find(({ fingerprint }) => fingerprint === keyHint);
  if (hinted) return { ...signerStatusOf(false, keys.trusts(hinted)), scheme, key: hinted };
  if (content.kind !== 'detached' || candidates.length === 0)
    return { status: 'unknownKey', scheme, fingerprint: keyHint, notes: [] };
  const notes = [
    t('The signature does not match any available cosign key. Either the file has changed, or another key signed it.'),
  ];
  for (const key of candidates)
    if (await keys.isMeantForFile(key)) return { status: 'bad', scheme, mayNeedOtherKey: true, notes };
  return { status: 'unknownKey', scheme, notes };
}

async function signerWithCertificate(
  bundle: Bundle,
  der: Uint8Array,
  isMadeWith: KeyTest,
  keys: AvailableKeys,
): Promise<SignerResult> {
  const { identity, publicKey } = await readCertificate(der);
  if (!(await isMadeWith(publicKey))) return { status: 'bad', scheme, notes: [] };
  const proofs = await checkProofs(bundle, publicKey, keys);
  const comparison = keys.expectedSigner && compareSigner(keys.expectedSigner, identity);
  const difference = comparison && comparison.kind !== 'same' ? [comparison.reason] : [];
  const isOtherSigner = comparison && comparison.kind === 'other';
  // Return no `key`, so that the claimed signer cannot be confirmed or mistaken for a trusted one.
  if ('status' in proofs)
    return { ...proofs, scheme, identity, isOtherSigner, notes: [...proofs.notes, ...difference] };

  const key = keyOfIdentity(identity);
  const isTrusted = comparison?.kind === 'same' || keys.trusts(key);
  const notes = [
    isTrusted ? undefined : noteOnReplacedRepository(identity, keys),
    ...difference,
    proofs.time === undefined ? undefined : t('Signed with Sigstore on {0}.', formatDate(proofs.time)),
    describeWorkflow(identity),
  ].filter((note) => note !== undefined);
  return { ...signerStatusOf(true, isTrusted), ...proofs, scheme, key, identity, isOtherSigner, notes };
}

async function readCertificate(der: Uint8Array): Promise<{ identity: Identity; publicKey: Uint8Array }> {
  const library = await sigstoreLibrary();
  try {
    return library.readCertificate(der);
  } catch (error) {
    const detail = error instanceof TypeError ? t('a part is missing') : messageOf(error);
    throw new SignatureError(t("The signature's certificate is damaged, or is not from Sigstore ({0}).", detail));
  }
}

/**
 * Checks the bundle against the trusted root. Returns the proven signing time on success, and otherwise the status for
 * the signer.
 */
async function checkProofs(
  bundle: Bundle,
  spki: Uint8Array,
  { trustedRoot: file }: AvailableKeys,
): Promise<Pick<SignerResult, 'time' | 'trustedRootId'> | Pick<SignerResult, 'status' | 'notes' | 'hasInvalidProof'>> {
  const root = await loadTrustedRoot(file);
  const result = (await sigstoreLibrary()).checkProofs(bundle, spki, root);
  const unsupported = (note: string): Pick<SignerResult, 'status' | 'notes'> => ({
    status: 'unsupported',
    notes: [note],
  });
  switch (result.kind) {
    case 'verified':
      return { time: result.time, trustedRootId: file?.id ?? '' };
    case 'invalid': {
      const note = t("The signature's certificate, log entry or timestamp is not valid: {0}.", result.detail);
      return { status: 'bad', hasInvalidProof: true, notes: [note] };
    }
    case 'malformed':
      throw malformed(result.detail);
    case 'noTime':
      return unsupported(
        t(
          'The signature matches the file, but there is no proof that it was made while its certificate was valid. Ask the publisher for a Sigstore bundle, which has that proof.',
        ),
      );
    case 'notLogged':
      return unsupported(
        t("The signature matches the file, but there is no proof that it is in Sigstore's public log."),
      );
    case 'unknownService':
      return unsupported(describeUnknownService(result.service, root, file));
  }
}

function noteOnReplacedRepository(
  { issuer, name, repository, repositoryId }: Identity,
  keys: AvailableKeys,
): string | undefined {
  const isReplaced = keys.named.some(
    ({ identity: old }) =>
      old?.issuer === issuer &&
      old.name === withoutRef(name) &&
      old.repository === repository &&
      old.repositoryId !== undefined &&
      repositoryId !== undefined,
  );
  return isReplaced
    ? t('You confirmed a repository of this name before, but this is a different repository. It may have a new owner.')
    : undefined;
}
