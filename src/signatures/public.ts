import type { SchemeName, Signature, SignatureStatus } from './signature';

/** The shape in `hashwright check --json` and in the API's results. */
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
  /** ISO 8601. */
  time?: string;
  notes: string[];
}

export function toPublicSignature({ status, scheme, signers, files, notes }: Signature): PublicSignature {
  return {
    status,
    scheme: scheme ?? null,
    signers: signers.map(({ status, key, fingerprint: claimed, keyId, time, notes }) => {
      const fingerprint = key?.fingerprint ?? claimed;
      return {
        status,
        ...(fingerprint !== undefined && { fingerprint }),
        ...(keyId !== undefined && { keyId }),
        ...(key?.name !== undefined && { name: key.name }),
        ...(time !== undefined && { time: new Date(time).toISOString() }),
        notes: [...notes],
      };
    }),
    files: [...files],
    notes: [...notes],
  };
}
