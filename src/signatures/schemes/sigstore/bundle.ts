// One Sigstore signature as plain data, whichever layout it was read from.

export type HashName = 'sha256' | 'sha384' | 'sha512';

/** What was signed. */
export type SignedContent =
  /** A file, whose hash comes with the signature. */
  | { readonly kind: 'hash'; readonly algorithm: HashName; readonly digest: Uint8Array }
  /** A DSSE envelope, whose payload is a statement about files. */
  | { readonly kind: 'envelope'; readonly payloadType: string; readonly payload: Uint8Array }
  /** A file, of which the signature says nothing. */
  | { readonly kind: 'detached' };

export interface Bundle {
  /** Version 0.1 needs the log's promise to include an entry. Later versions need a proof of inclusion. */
  readonly version: '0.1' | '0.2' | '0.3';
  readonly content: SignedContent;
  readonly signature: Uint8Array;
  /** In DER, with the signer's first. There are none if it was made with a plain key. */
  readonly certificates: readonly Uint8Array[];
  /** The fingerprint of the plain key, if the bundle gives it. */
  readonly keyHint?: string | undefined;
  /** Transparency log entries, in the JSON form of a bundle. */
  readonly logEntries: readonly unknown[];
  /** RFC 3161 timestamps, in DER. */
  readonly timestamps: readonly Uint8Array[];
}

/** Gives a hash of the signed file, with `prefix` in front of it if there is one. */
export type FileHasher = (algorithm: HashName, prefix?: Uint8Array) => Promise<Uint8Array>;

/** The services that a trusted root lists. */
export type Service = 'certificateAuthority' | 'certificateLog' | 'transparencyLog' | 'timestampAuthority';

/** The result of checking a bundle's certificate, log entries and timestamps against a trusted root. */
export type ProofResult =
  /** `time` is in milliseconds since 1970. A signature by a plain key needs none. */
  | { readonly kind: 'verified'; readonly time: number | undefined }
  | { readonly kind: 'invalid'; readonly detail: string }
  | { readonly kind: 'malformed'; readonly detail: string }
  /** The certificate is genuine, but nothing shows that it was used while it was valid. */
  | { readonly kind: 'noTime' }
  | { readonly kind: 'notLogged' }
  | { readonly kind: 'unknownService'; readonly service: Service };
