// Recognizes Sigstore's files by their names and first bytes. Every check uses this, so it needs none of the readers.

/** Fields that stand near the start of a bundle, an envelope or one of their wrappers, whatever the order of the keys.
 * `eyJfdHlwZSI6` is the Base64 of `{"_type":`, with which an in-toto statement begins. */
const MARKER =
  /"application\\?\/vnd\.dev\.sigstore\.bundle|"(?:base64Signature|rekorBundle|verificationMaterial|dsseEnvelope|messageSignature|verification_material|attestation_bundles)"\s*:|"payloadType"\s*:\s*"application\\?\/vnd\.|"(?:payload|statement)"\s*:\s*"eyJfdHlwZSI6|"envelope"\s*:\s*\{\s*"(?:signature|statement)"|"attestations"\s*:\s*\[\s*\{\s*"(?:bundle|predicateType|repository_id)"/;
/** The marker is looked for in this many characters. */
export const HEAD_LENGTH = 8192;

const EXTENSION = /\.(jsonl?|sigstore|bundle|attestation|provenance|intoto|att|slsa)(?:\.txt)?$/i;
const TELLING_WORD = /attest|provenance|in-?toto|sigstore|cosign|slsa|bundle|^sha(?:256|512)[-_: ]/i;
/** What may follow a file's name and a dot in the name of its own attestation. */
const AFTER_OWN_NAME =
  /^(?:(?:sigstore|cosign|bundle|attestations?|provenance|intoto|att|build|publish|slsa|jsonl?)(?:\.|$))+(?:txt)?$/i;

export function looksLikeSigstoreJson(text: string): boolean {
  const head = text.slice(0, HEAD_LENGTH);
  return /^\s*(?:\[\s*)?\{/.test(head) && MARKER.test(head);
}

/** `possibly` is for any JSON file: an attestation can be saved under any name. */
export function mayHoldAttestations(name: string): 'likely' | 'possibly' | undefined {
  const extension = EXTENSION.exec(name)?.[1];
  if (extension === undefined || name.startsWith('._')) return undefined;
  return !/^json/i.test(extension) || TELLING_WORD.test(name) ? 'likely' : 'possibly';
}

/** Whether a name such as `tool.tgz.json` says that it is the attestation of `file`. */
export function isNamedAfter(name: string, file: string): boolean {
  return name.startsWith(`${file}.`) && AFTER_OWN_NAME.test(name.slice(file.length + 1));
}

/** The paths at which cosign's certificate for a bare signature is looked for: `x.pem` for `x.sig`. */
export function certificateCandidates(signature: string): string[] {
  const stem = signature.replace(/\.(?:sig|signature)(?:\.txt)?$/i, '');
  return ['pem', 'cert', 'crt', 'pem.txt'].map((extension) => `${stem}.${extension}`);
}
