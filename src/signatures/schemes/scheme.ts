import type { PublicKey, SchemeName, Signer, Trust } from '../signature';
import type { Subject } from '../subject';

export interface Content {
  readonly bytes: Uint8Array;
  /**
   * The bytes, decoded leniently. This is only for parsing keys and signatures, and is never used as the signed data.
   */
  readonly text: string;
}

/** The keys that are available for one check. */
export interface Keys extends Pick<Trust, 'expectedSigner' | 'trustedRoot'> {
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
  check(subject: Subject, keys: Keys, source: SignatureSource): Promise<Signer[]>;
}

/**
 * The parsers of one signature scheme. Each recognizes files by their content. It returns no result for another
 * scheme's file, and throws a `Refusal` for an invalid file of its own scheme.
 */
export interface Scheme {
  readSignature(content: Content): SignatureFile | undefined;
  readKeys?(content: Content): Promise<PublicKey[]> | PublicKey[];
}

/** Returns the status of a signature that has been verified with a key. */
export function outcomeOf(
  isIntact: boolean,
  isKeyTrusted: boolean,
  obstacle?: string,
): Pick<Signer, 'status' | 'isKeyTrusted' | 'notes'> {
  if (!isIntact) return { status: 'bad', isKeyTrusted, notes: [] };
  if (obstacle !== undefined) return { status: 'unsupported', isKeyTrusted, notes: [obstacle] };
  return { status: isKeyTrusted ? 'trusted' : 'unconfirmed', isKeyTrusted, notes: [] };
}

/**
 * Picks the deciding result among keys that have the same id. Anyone can make a key with another key's id, so every
 * such key is tried, and a trusted key takes precedence.
 */
export function amongNamesakes(signers: readonly Signer[]): Signer | undefined {
  const statusRanks: Partial<Record<Signer['status'], number>> = { revoked: 0, bad: 2 };
  const rank = ({ isKeyTrusted, status }: Signer): number => (isKeyTrusted ? 0 : 3) + (statusRanks[status] ?? 1);
  return signers.toSorted((a, b) => rank(a) - rank(b))[0];
}
