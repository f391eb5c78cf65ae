// The signature flags and signature output of `check`.
import { UsageError } from '../common/errors';
import type { SignatureArguments } from '../signatures/arguments';
import { invalidatesMatches, shouldReportSignature, type SignatureResult } from '../signatures/signature';
import { detailsOfSignature, headlineOfSignature } from '../signatures/describe';
import type { FlagValues } from './command';
import { unlessGiven } from './given-flags';
import { printToStderr } from './terminal';

/**
 * The Sigstore flags are marked with `repeats` only so that a second value can be rejected instead of silently dropped.
 */
export const SIGNATURE_FLAGS = {
  key: { value: 'FILE', repeats: true, help: 'trust the public keys in this file' },
  signer: { value: 'FINGERPRINT', repeats: true, help: 'trust the key that has this fingerprint' },
  repo: { value: 'OWNER/REPO', repeats: true, help: "trust this repository's Sigstore signatures" },
  'certificate-identity': {
    value: 'ID',
    repeats: true,
    help: 'trust the Sigstore signer that has exactly this identity',
  },
  'certificate-identity-regexp': {
    value: 'PATTERN',
    repeats: true,
    help: 'trust Sigstore signers whose whole identity matches this pattern',
  },
  'certificate-oidc-issuer': { value: 'URL', repeats: true, help: 'the OIDC issuer of the Sigstore signer' },
  signature: {
    value: 'FILE',
    alias: 'bundle',
    help: 'the signature file, also --bundle (default: found in the same folder)',
  },
  'require-signature': { help: 'fail without a trusted signature (implied by --key, --signer and so on)' },
  'trusted-root': {
    value: 'FILE',
    repeats: true,
    help: 'use this Sigstore trusted_root.json instead of the built-in one',
  },
} as const;

type SignatureFlags = FlagValues<typeof SIGNATURE_FLAGS>;

export function signatureOptionsFrom(flags: SignatureFlags): SignatureArguments {
  const single = (
    name: 'repo' | 'trusted-root' | Extract<keyof SignatureFlags, `certificate-${string}`>,
  ): string | undefined => {
    const [value, second] = flags[name] ?? [];
    if (second !== undefined) throw new UsageError(`--${name} can be used only once`);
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

export function printSignature(input: string, signature: SignatureResult, quiet: boolean | undefined): void {
  if (quiet && !invalidatesMatches(signature)) return;
  const key = signature.status === 'trusted' ? signature.signers[0]?.key : undefined;
  const lines = [
    shouldReportSignature(signature) ? `${headlineOfSignature(signature)}.` : [],
    key?.name && !key.identity ? `The key's fingerprint is ${key.fingerprint}.` : [],
    detailsOfSignature(signature),
    adviceOnKey(signature),
  ];
  for (const line of lines.flat()) printToStderr(`${input}: ${line}`);
}

export function adviceOnKey({ isByOther, wasSignerNamed, status, signers: [signer] }: SignatureResult): string[] {
  if (isByOther) return [];
  if (status === 'unknownKey')
    return unlessGiven('key', "Download the public key from the publisher's website, and specify it with --key.");
  if (status !== 'unconfirmed' || wasSignerNamed) return [];
  if (signer?.key?.kind === 'cosign')
    return unlessGiven('key', "To trust this signature, use --key with the key from the publisher's website.");
  if (!signer?.identity)
    return unlessGiven('signer', "To trust this key, use --signer with the fingerprint from the publisher's website.");
  const flags =
    signer.identity.repository === undefined ? '--certificate-identity and --certificate-oidc-issuer' : '--repo';
  return [
    `Anyone can sign with Sigstore. To trust this signer, use ${flags} with the details from the publisher's website.`,
  ];
}
