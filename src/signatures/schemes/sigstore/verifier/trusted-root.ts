// A trusted root: the certificate authorities, logs and timestamp authorities of a Sigstore instance.
import { TrustedRoot as RootMessage } from '@sigstore/protobuf-specs';
import { toTrustMaterial, type TrustMaterial } from '@sigstore/verify';

/** The root of Sigstore's public instance. The build takes it from the package `@sigstore/tuf`. */
declare const SIGSTORE_PUBLIC_ROOT: string;

const MEDIA_TYPE = /^application\/vnd\.dev\.sigstore\.trustedroot(?:\+json;version=0\.1|\.v0\.[12]\+json)$/;

export interface TrustedRoot {
  /** The trust material of each Sigstore instance. */
  readonly instances: readonly TrustMaterial[];
  /** When the root's newest key came into use, in milliseconds since 1970. A root has no date of its own. */
  readonly date: number;
}

let cachedPublicRoot: TrustedRoot | undefined;

export function publicRoot(): TrustedRoot {
  return (cachedPublicRoot ??= readTrustedRoot([JSON.parse(SIGSTORE_PUBLIC_ROOT)]));
}

/** Builds a trusted root from one parsed JSON document for each instance. Throws if any document is malformed. */
export function readTrustedRoot(documents: readonly unknown[]): TrustedRoot {
  const roots = documents.map((document) => RootMessage.fromJSON(document));
  if (!roots.every(({ mediaType }) => MEDIA_TYPE.test(mediaType))) throw new Error('unknown media type');
  const periods = roots.flatMap((root) => [
    ...[...root.tlogs, ...root.ctlogs].map(({ publicKey }) => publicKey?.validFor),
    ...[...root.certificateAuthorities, ...root.timestampAuthorities].map(({ validFor }) => validFor),
  ]);
  if (periods.length === 0) throw new Error('it lists no authority and no log');
  // Require a start date, because the library would treat a missing one as "always valid".
  const starts = periods.map((period) => period?.start?.getTime() ?? NaN);
  if (starts.some(Number.isNaN)) throw new Error('a key has no validFor.start');
  return { instances: roots.map((root) => toTrustMaterial(root)), date: Math.max(...starts) };
}
