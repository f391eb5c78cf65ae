import type { PublicKey, SchemeName, SignerResult, SignatureTrust } from '../signature';
import type { SignedData } from '../signed-data';

export interface SchemeInput {
  readonly bytes: Uint8Array;
  /**
   * The bytes, decoded leniently. This is only for parsing keys and signatures, and is never used as the signed data.
   */
  readonly text: string;
}

/** The keys that are available for one check. */
export interface AvailableKeys extends Pick<SignatureTrust, 'expectedSigner' | 'trustedRoot'> {
  /** Whether the user specified the required signer for this check. */
  readonly hasNamedSigner?: boolean;
  /** The keys that the user specified or confirmed. */
  readonly named: readonly PublicKey[];
  /** Returns the `named` keys, followed by the keys found next to the file. */
  all(): Promise<readonly PublicKey[]>;
  /**
   * Checks whether the key is trusted. `used` is the fingerprint of the subkey that signed, which a publisher may give
   * instead of the primary key's.
   */
  trusts(key: PublicKey, used?: string): boolean;
  /**
   * Checks whether the key was specified for this check, is next to the file, or was first trusted for a file in the
   * same folder.
   */
  isMeantForFile(key: PublicKey): Promise<boolean>;
}

/** The file that a signature was read from. */
export interface SignatureSource {
  readonly name: string;
  /** The signed file's path, relative to the signature file's folder, such as `dist/tool.zip`. */
  readonly subjectPath?: string;
  /** Whether the signature file was found by searching the folder. If so, it may cover only other files. */
  readonly isFoundBySubject?: boolean;
  readonly signal?: AbortSignal | undefined;
  /** Returns the text of the certificate file with a matching name, or `undefined` if there is none. */
  readCertificate(): Promise<string | undefined>;
}

export interface SignatureFile {
  readonly scheme: SchemeName;
  /** Set if the signature file also contains the signed data. */
  readonly embedded?: { readonly signed: Uint8Array; readonly hasTextOutside: boolean } | undefined;
  check(subject: SignedData, keys: AvailableKeys, source: SignatureSource): Promise<SignerResult[]>;
}

/**
 * The parsers of one signature scheme. Each recognizes files by their content. It returns no result for another
 * scheme's file, and throws a `SignatureError` for an invalid file of its own scheme.
 */
export interface Scheme {
  readSignature(content: SchemeInput): SignatureFile | undefined;
  readKeys?(content: SchemeInput): Promise<PublicKey[]> | PublicKey[];
}

/** Returns the status of a signature that has been verified with a key. */
export function signerStatusOf(
  isIntact: boolean,
  isKeyTrusted: boolean,
  rejectionReason?: string,
): Pick<SignerResult, 'status' | 'isKeyTrusted' | 'notes'> {
  if (!isIntact) return { status: 'bad', isKeyTrusted, notes: [] };
  if (rejectionReason !== undefined) return { status: 'unsupported', isKeyTrusted, notes: [rejectionReason] };
  return { status: isKeyTrusted ? 'trusted' : 'unconfirmed', isKeyTrusted, notes: [] };
}

/**
 * Picks the deciding result among keys that have the same id. Anyone can make a key with another key's id, so every
 * such key is tried, and a trusted key takes precedence.
 */
export function pickAmongSameKeyId(signers: readonly SignerResult[]): SignerResult | undefined {
  const statusRanks: Partial<Record<SignerResult['status'], number>> = { revoked: 0, bad: 2 };
  const rank = ({ isKeyTrusted, status }: SignerResult): number => (isKeyTrusted ? 0 : 3) + (statusRanks[status] ?? 1);
  return signers.toSorted((a, b) => rank(a) - rank(b))[0];
}
