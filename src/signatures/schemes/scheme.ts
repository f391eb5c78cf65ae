import type { PublicKey, SchemeName, Signer, Trust } from '../signature';
import type { Subject } from '../subject';

export interface Content {
  readonly bytes: Uint8Array;
  /** Decoded leniently. It serves to read keys and signatures, and never as what was signed. */
  readonly text: string;
}

/** The keys at hand for one check. */
export interface Keys extends Pick<Trust, 'expectedSigner' | 'trustedRoot'> {
  /** The user said for this very check whose signature it must be. */
  readonly hasNamedSigner?: boolean;
  /** Those that the user named or confirmed. */
  readonly named: readonly PublicKey[];
  /** Those, and then the ones that lie beside the file. */
  all(): Promise<readonly PublicKey[]>;
  /** `used` is the subkey that signed, which a publisher may name in place of the key. */
  trusts(key: PublicKey, used?: string): boolean;
  /** Whether it was named for this check, lies beside the file, or was first trusted for a file in the same folder. */
  isMeantForFile(key: PublicKey): Promise<boolean>;
}

/** The file that a signature was read from. */
export interface SignatureSource {
  readonly name: string;
  /** The signed file's path from the folder of this one, such as `dist/tool.zip`. */
  readonly subjectPath?: string;
  /** It was found by searching the folder, and may be about other files only. */
  readonly isFoundBySubject?: boolean;
  readonly signal?: AbortSignal | undefined;
  /** Gives the text of the certificate file that is named like it, if there is one. */
  readCertificate(): Promise<string | undefined>;
}

export interface SignatureFile {
  readonly scheme: SchemeName;
  /** Set if the file holds what it signs. */
  readonly embedded?: { readonly signed: Uint8Array; readonly hasTextOutside: boolean } | undefined;
  check(subject: Subject, keys: Keys, source: SignatureSource): Promise<Signer[]>;
}

/** Each reader goes by content. It returns nothing for another scheme's file, and throws a `Refusal` for a faulty one of its own. */
export interface Scheme {
  readSignature(content: Content): SignatureFile | undefined;
  readKeys?(content: Content): Promise<PublicKey[]> | PublicKey[];
}

/** The status of a signature that has been held against a key. */
export function outcomeOf(
  isIntact: boolean,
  isKeyTrusted: boolean,
  obstacle?: string,
): Pick<Signer, 'status' | 'isKeyTrusted' | 'notes'> {
  if (!isIntact) return { status: 'bad', isKeyTrusted, notes: [] };
  if (obstacle !== undefined) return { status: 'unsupported', isKeyTrusted, notes: [obstacle] };
  return { status: isKeyTrusted ? 'trusted' : 'unconfirmed', isKeyTrusted, notes: [] };
}

/** Anyone can make a key with another's id, so each key that has it is tried, and a trusted one has the last word. */
export function amongNamesakes(signers: readonly Signer[]): Signer | undefined {
  const statusRanks: Partial<Record<Signer['status'], number>> = { revoked: 0, bad: 2 };
  const rank = ({ isKeyTrusted, status }: Signer): number => (isKeyTrusted ? 0 : 3) + (statusRanks[status] ?? 1);
  return signers.toSorted((a, b) => rank(a) - rank(b))[0];
}
