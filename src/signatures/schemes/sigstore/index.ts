// Sigstore's bundles and attestations, and cosign's signatures with a plain key.
import { unique } from '../../../common/collections';
import { Refusal, toBase64 } from '../../content';
import type { PublicKey } from '../../signature';
import type { Scheme } from '../scheme';
import { checkBundles } from './check';
import { readBundles } from './layouts';
import { sigstoreLibrary } from './library';
import { pemBlocks } from './pem';
import { statementIn } from './statement';

const MOST_KEYS = 100;

export const sigstore: Scheme = {
  readSignature({ text }) {
    const bundles = readBundles(text);
    return bundles && { scheme: 'sigstore', check: (...context) => checkBundles(bundles, ...context) };
  },
  readKeys: ({ text }) => readPemKeys(text),
};

/** The file names of the subjects of all the attestations in a file. Throws a `Refusal` if the file is malformed. */
export function fileNamesSignedIn(text: string): string[] {
  const names = (readBundles(text) ?? []).flatMap(({ content }) => {
    try {
      return statementIn(content).subjects.flatMap(({ fileNames }) => fileNames);
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  return unique(names);
}

/** Leaves out a key of a kind that cannot be used, since the file may hold usable ones too. */
async function readPemKeys(text: string): Promise<PublicKey[]> {
  const blocks = pemBlocks(text, 'PUBLIC KEY').slice(0, MOST_KEYS);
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
