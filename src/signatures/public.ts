import type { SchemeName, SignatureResult, SignatureStatus, SignerResult } from './signature';

/** A signature as it appears in `hashwright check --json` and in the API's results. */
export interface PublicSignature {
  status: SignatureStatus;
  scheme: SchemeName | null;
  signers: PublicSigner[];
  files: string[];
  notes: string[];
}

interface PublicSigner {
  status: Exclude<SignatureStatus, 'none'>;
  fingerprint?: string;
  keyId?: string;
  name?: string;
  /** The signing time, in ISO 8601 format. */
  time?: string;
  identity?: string;
  issuer?: string;
  repository?: string;
  ref?: string;
  predicateType?: string;
  notes: string[];
}

export function toPublicSignature({ status, scheme, signers, files, notes }: SignatureResult): PublicSignature {
  return {
    status,
    scheme: scheme ?? null,
    signers: signers.map(toPublicSigner),
    files: [...files],
    notes: [...notes],
  };
}

function toPublicSigner(signer: SignerResult): PublicSigner {
  const { status, key, keyId, time, identity, predicateType, notes } = signer;
  // An identity's fingerprint is only an internal id, so it is not published.
  const fingerprint = identity ? undefined : (key?.fingerprint ?? signer.fingerprint);
  return {
    status,
    ...(fingerprint !== undefined && { fingerprint }),
    ...(keyId !== undefined && { keyId }),
    ...(key?.name !== undefined && { name: key.name }),
    ...(time !== undefined && { time: new Date(time).toISOString() }),
    ...(identity && { identity: identity.name, issuer: identity.issuer }),
    ...(identity?.repository !== undefined && { repository: identity.repository }),
    ...(identity?.ref !== undefined && { ref: identity.ref }),
    ...(predicateType !== undefined && { predicateType }),
    notes: [...notes],
  };
}
