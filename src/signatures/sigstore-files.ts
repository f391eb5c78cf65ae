// Recognizes Sigstore files by their names and first bytes. Every check uses this code, so it does not import the
// parsers.

/** A Sigstore file starts with one of these fields. A manifest that only mentions or embeds a bundle does not. */
const FIRST_FIELD =
  /^\s*(?:\[\s*)?\{\s*"(?:mediaType|verificationMaterial|dsseEnvelope|messageSignature|base64Signature|cert|rekorBundle|payloadType|payload|signatures|version|envelope|verification_material|attestation_bundles|attestations)"/;
/**
 * A Sigstore file has one of these near its start, whatever the order of its fields. `eyJfdHlwZSI6` is the Base64 of
 * in-toto's `{"_type":`.
 */
const MARKERS = [
  /^[\s[]*\{\s*"mediaType"\s*:\s*"application\\?\/vnd\.dev\.sigstore\.bundle/,
  /"(?:base64Signature|rekorBundle|verificationMaterial|dsseEnvelope|messageSignature)"\s*:/,
  /"(?:verification_material|attestation_bundles)"\s*:|"envelope"\s*:\s*\{\s*"(?:signature|statement)"/,
  /"payloadType"\s*:\s*"application\\?\/vnd\.in-toto|"payload"\s*:\s*"eyJfdHlwZSI6/,
  /"attestations"\s*:\s*\[\s*\{\s*"(?:bundle|predicateType|repository_id)"/,
];
/** The number of characters at the start of a file that are searched for the markers. */
export const HEAD_LENGTH = 8192;

const EXTENSION = /\.(jsonl?|sigstore|bundle|attestation|provenance|intoto|att|slsa)(?:\.txt)?$/i;
const ATTESTATION_KEYWORD = /attest|provenance|in-?toto|sigstore|cosign|slsa|bundle|^sha(?:256|512)[-_: ]/i;
/** Matches what may follow `FILE.` in the name of that file's attestation, such as `sigstore.json`. */
const ATTESTATION_SUFFIX =
  /^(?:(?:sigstore|cosign|bundle|attestations?|provenance|intoto|att|build|publish|slsa|jsonl?)(?:\.|$))+(?:txt)?$/i;

export function looksLikeSigstoreJson(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  return FIRST_FIELD.test(head) && MARKERS.some((marker) => marker.test(head));
}

/**
 * Guesses from a file's name whether it contains attestations. Any JSON file is at least `possibly`, because an
 * attestation can be saved under any name.
 */
export function mayHoldAttestations(name: string): 'likely' | 'possibly' | undefined {
  const extension = EXTENSION.exec(name)?.[1];
  if (extension === undefined || name.startsWith('._')) return undefined;
  return !/^json/i.test(extension) || ATTESTATION_KEYWORD.test(name) ? 'likely' : 'possibly';
}

/** Checks whether a name such as `tool.tgz.json` marks the attestation of `file`. */
export function isNamedAfter(name: string, file: string): boolean {
  return name.startsWith(`${file}.`) && ATTESTATION_SUFFIX.test(name.slice(file.length + 1));
}

/** Returns the possible paths of cosign's certificate for a bare signature, such as `x.pem` for `x.sig`. */
export function certificateCandidates(signature: string): string[] {
  const stem = signature.replace(/\.(?:sig|signature)(?:\.txt)?$/i, '');
  return ['pem', 'cert', 'crt', 'pem.txt'].map((extension) => `${stem}.${extension}`);
}
