// The scheme for Sigstore bundles and attestations, and for cosign signatures made with a plain key.
import { SignatureError, toBase64 } from '../../content';
import type { PublicKey } from '../../signature';
import type { Scheme } from '../scheme';
import { checkBundles } from './check';
import { readBundles } from './layouts';
import { sigstoreLibrary } from './library';
import { pemBlocks } from './pem';
import { statementIn, type SignedSubject } from './statement';

const MAX_KEYS = 100;

export const sigstore: Scheme = {
  readSignature({ text }) {
    const bundles = readBundles(text);
    return bundles && { scheme: 'sigstore', check: (...context) => checkBundles(bundles, ...context) };
  },
  readKeys: ({ text }) => readPemKeys(text),
};

/** Returns the named subjects of all attestations in a file. Throws a `SignatureError` if the file is malformed. */
export function subjectsIn(text: string): Pick<SignedSubject, 'fileNames' | 'path'>[] {
  return (readBundles(text) ?? []).flatMap(({ content }) => {
    const statement = statementIn(content);
    if (statement instanceof SignatureError) return [];
    return statement.subjects.flatMap(({ fileNames, path }) => (fileNames.length > 0 ? { fileNames, path } : []));
  });
}

/**
 * Parses the PEM public keys in the text. Unsupported keys are skipped, because the file may also contain usable ones.
 */
async function readPemKeys(text: string): Promise<PublicKey[]> {
  const blocks = pemBlocks(text, 'PUBLIC KEY').slice(0, MAX_KEYS);
  if (blocks.length === 0) return [];
  const { fingerprintOf } = await sigstoreLibrary();
  return blocks.flatMap((spki): PublicKey[] => {
    try {
      return [{ kind: 'cosign', fingerprint: fingerprintOf(spki), material: toBase64(spki) }];
    } catch {
      return [];
    }
  });
}
