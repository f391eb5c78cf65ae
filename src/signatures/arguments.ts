// The signature options of the API and the command line.
import { t } from '@vscode/l10n';
import { messageOf, UsageError } from '../common/errors';
import { DiskError, type Disk } from '../engine/disk/disk';
import { describeError } from '../engine/results';
import { MAX_KEY_FILE_SIZE, readWithSizeLimit } from './content';
import { readFingerprints } from './fingerprints';
import type { ExpectedSigner } from './identity/expected';
import type { SignatureRequest } from './request';
import type { PublicKey, TrustedRootFile } from './signature';

export interface SignatureArguments {
  readonly keys?: readonly string[] | undefined;
  readonly signers?: readonly string[] | undefined;
  readonly signature?: string | undefined;
  readonly requireSignature?: boolean | undefined;
  readonly certificateIdentity?: string | undefined;
  readonly certificateIdentityRegexp?: string | undefined;
  readonly certificateOidcIssuer?: string | undefined;
  readonly repo?: string | undefined;
  readonly trustedRoot?: string | undefined;
}

/**
 * Converts the options to a `SignatureRequest`. Giving a key, a signer or a signature file makes a signature required.
 * Rejects if one of the given files cannot be used.
 */
export async function signatureRequestFrom(disk: Disk, named: SignatureArguments): Promise<SignatureRequest> {
  const { keys: files = [], signers = [], signature, requireSignature = false } = named;
  const fingerprints = signers.flatMap(readFingerprints);
  const expectedSigner = await expectedSignerFrom(named);
  if (expectedSigner && files.length + signers.length > 0)
    throw new UsageError(t('Specify either a key or a Sigstore identity, not both.'));
  const keys: PublicKey[] = [];
  for (const file of files) keys.push(...(await readKeyFile(disk, disk.path.resolve(file), file)));
  const trustedRoot = named.trustedRoot === undefined ? undefined : await trustedRootFrom(disk, named.trustedRoot);
  return {
    trust: () => Promise.resolve({ keys, fingerprints, expectedSigner, trustedRoot, isNamed: true }),
    signatureFile: signature === undefined ? undefined : disk.path.resolve(signature),
    isRequired: requireSignature || (signature ?? expectedSigner) !== undefined || files.length + signers.length > 0,
  };
}

async function expectedSignerFrom(named: SignatureArguments): Promise<ExpectedSigner | undefined> {
  const { certificateIdentity: name, certificateIdentityRegexp: pattern, certificateOidcIssuer: issuer, repo } = named;
  if ((name ?? pattern ?? issuer ?? repo) === undefined) return undefined;
  if (name !== undefined && pattern !== undefined)
    throw new UsageError(t('Specify either an identity or a pattern, not both.'));
  const { needsIssuer, parseRepositoryUrl, requireSpecificSigner } = await import('./identity/expected');
  const { compilePattern, patternLibrary } = await import('./identity/patterns');
  const expected = requireSpecificSigner({
    name: pattern === undefined ? name : compilePattern(await patternLibrary(), pattern),
    issuer,
    repository: repo === undefined ? undefined : parseRepositoryUrl(repo),
  });
  if (needsIssuer(expected))
    throw new UsageError(
      t("Also specify the OIDC issuer of this identity. You can find it in the publisher's instructions."),
    );
  return expected;
}

async function trustedRootFrom(disk: Disk, name: string): Promise<TrustedRootFile> {
  const { loadTrustedRoot } = await import('./schemes/sigstore/trusted-root');
  // The file may be a pipe, which can be read only once.
  let reading: Promise<Uint8Array> | undefined;
  const file = {
    name,
    id: name,
    read: () => (reading ??= readWithSizeLimit(disk, disk.path.resolve(name), MAX_KEY_FILE_SIZE)),
  };
  await loadTrustedRoot(file);
  return file;
}

export async function readKeyFile(disk: Disk, path: string, shownAs: string): Promise<PublicKey[]> {
  const { readKeys } = await import('./schemes');
  try {
    return await readKeys(await readWithSizeLimit(disk, path, MAX_KEY_FILE_SIZE));
  } catch (error) {
    const reason = error instanceof DiskError ? describeError(error) : messageOf(error);
    throw new Error(`${shownAs}: ${reason}`, { cause: error });
  }
}
