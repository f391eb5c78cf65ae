// One Sigstore signature as plain data, whichever layout it was read from.

export type HashName = 'sha256' | 'sha384' | 'sha512';

/** What was signed. */
export type SignedContent =
  /** A file whose hash is included in the bundle. */
  | { readonly kind: 'hash'; readonly algorithm: HashName; readonly digest: Uint8Array }
  /** A DSSE envelope, whose payload is a statement about files. */
  | { readonly kind: 'envelope'; readonly payloadType: string; readonly payload: Uint8Array }
  /** A file that the bundle gives no information about. */
  | { readonly kind: 'detached' };

export interface Bundle {
  /** Version 0.1 requires the log's promise to include the entry. Later versions require an inclusion proof. */
  readonly version: '0.1' | '0.2' | '0.3';
  readonly content: SignedContent;
  readonly signature: Uint8Array;
  /** The certificates in DER, with the signer's first. Empty if the signature was made with a plain key. */
  readonly certificates: readonly Uint8Array[];
  /** The fingerprint of the plain key, if the bundle gives it. */
  readonly keyHint?: string | undefined;
  /** Transparency log entries, in the JSON form of a bundle. */
  readonly logEntries: readonly unknown[];
  /** RFC 3161 timestamps, in DER. */
  readonly timestamps: readonly Uint8Array[];
}

/** Returns a hash of the signed file. If `prefix` is given, it is hashed before the file's content. */
export type FileHasher = (algorithm: HashName, prefix?: Uint8Array) => Promise<Uint8Array>;

/** The services that a trusted root lists. */
export type Service = 'certificateAuthority' | 'certificateLog' | 'transparencyLog' | 'timestampAuthority';

/** The result of checking a bundle's certificate, log entries and timestamps against a trusted root. */
export type ProofResult =
  /** `time` is the signing time, in milliseconds since 1970. A signature made with a plain key does not need one. */
  | { readonly kind: 'verified'; readonly time: number | undefined }
  | { readonly kind: 'invalid'; readonly detail: string }
  | { readonly kind: 'malformed'; readonly detail: string }
  /** The certificate is genuine, but nothing shows that it was used while it was valid. */
  | { readonly kind: 'noTime' }
  | { readonly kind: 'notLogged' }
  | { readonly kind: 'unknownService'; readonly service: Service };
