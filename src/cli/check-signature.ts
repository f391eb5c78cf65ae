// The signature flags and signature output of `check`.
import { UsageError } from '../common/errors';
import type { Named } from '../signatures/named';
import { discreditsMatches, isWorthTelling, type Signature } from '../signatures/signature';
import { detailsOfSignature, headlineOfSignature } from '../signatures/words';
import type { Values } from './command';
import { complain } from './terminal';

/**
 * The Sigstore flags are marked with `repeats` only so that a second value can be rejected instead of silently dropped.
 */
export const SIGNATURE_FLAGS = {
  key: { value: 'FILE', repeats: true, help: 'trust the public keys in this file' },
  signer: { value: 'FINGERPRINT', repeats: true, help: 'trust this key, wherever it is found' },
  repo: { value: 'OWNER/REPO', repeats: true, help: "trust this repository's Sigstore signatures" },
  'certificate-identity': { value: 'ID', repeats: true, help: 'trust this Sigstore signer, compared whole' },
  'certificate-identity-regexp': {
    value: 'PATTERN',
    repeats: true,
    help: 'the same, by a pattern for the whole identity',
  },
  'certificate-oidc-issuer': { value: 'URL', repeats: true, help: "that signer's issuer" },
  signature: {
    value: 'FILE',
    alias: 'bundle',
    help: 'the detached signature, also as --bundle; the ones beside the file unless given',
  },
  'require-signature': { help: 'pass only with a trusted signature; naming a key, a signer or a signature implies it' },
  'trusted-root': { value: 'FILE', repeats: true, help: 'a Sigstore trusted root, in place of the built-in one' },
} as const;

type SignatureFlags = Values<typeof SIGNATURE_FLAGS>;

export function signatureOptionsFrom(flags: SignatureFlags): Named {
  const single = (
    name: 'repo' | 'trusted-root' | Extract<keyof SignatureFlags, `certificate-${string}`>,
  ): string | undefined => {
    const [value, second] = flags[name] ?? [];
    if (second !== undefined) throw new UsageError(`give --${name} only once`);
    return value;
  };
  return {
    keys: flags.key,
    signers: flags.signer,
    signature: flags.signature,
    requireSignature: flags['require-signature'],
    repo: single('repo'),
    certificateIdentity: single('certificate-identity'),
    certificateIdentityRegexp: single('certificate-identity-regexp'),
    certificateOidcIssuer: single('certificate-oidc-issuer'),
    trustedRoot: single('trusted-root'),
  };
}

/** Returns the files that the signature flags name. Any of them may be a pipe. */
export function signatureFilesIn(flags: SignatureFlags): (string | undefined)[] {
  return [...(flags.key ?? []), ...(flags['trusted-root'] ?? []), flags.signature];
}

export function printSignature(input: string, signature: Signature, quiet: boolean | undefined): void {
  if (quiet && !discreditsMatches(signature)) return;
  const key = signature.status === 'trusted' ? signature.signers[0]?.key : undefined;
  const lines = [
    isWorthTelling(signature) ? `${headlineOfSignature(signature)}.` : [],
    key?.name && !key.identity ? `The key's fingerprint is ${key.fingerprint}.` : [],
    detailsOfSignature(signature),
    adviceOnKey(signature),
  ];
  for (const line of lines.flat()) complain(`${input}: ${line}`);
}

export function adviceOnKey({ isByOther, wasSignerNamed, status, signers: [signer] }: Signature): string[] {
  if (isByOther) return [];
  if (status === 'unknownKey') return ["Get the key from the publisher's site, and give it with --key."];
  if (status !== 'unconfirmed' || wasSignerNamed) return [];
  if (signer?.key?.kind === 'cosign') return ["To trust it, give --key with the key from the publisher's site."];
  if (!signer?.identity) return ["To trust it, give --signer with the fingerprint from the publisher's site."];
  const flags =
    signer.identity.repository === undefined ? '--certificate-identity and --certificate-oidc-issuer' : '--repo';
  return [`Anyone can sign with Sigstore. To trust this signer, give ${flags} as the publisher's site states.`];
}
