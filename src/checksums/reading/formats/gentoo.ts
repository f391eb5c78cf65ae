import { noDigestMessage } from '../raw-entry';
import { spanOf } from '../checksum-text';
import { inFolder, forbidding } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import type { Format } from './format';

const HEAD = /^(DIST|EBUILD|MISC|AUX|DATA|MANIFEST) (\S+) (\d+)(?= [A-Z]|\s*$)/d;
const NO_FILE = /^(?:IGNORE \S+|TIMESTAMP \d{4}-\S+)\s*$/;
const NAME_CODEC = forbidding(/\s/);

/** Gentoo's `Manifest`: `KIND NAME SIZE`, then pairs of an algorithm and a digest. */
export const gentoo: Format = {
  name: 'Gentoo Manifest',
  read(line, at) {
    const head = HEAD.exec(line);
    if (!head) return NO_FILE.test(line) ? {} : undefined;
    const file = {
      name: spanOf(head, 2, at),
      size: spanOf(head, 3, at),
      nameCodec: head[1] === 'AUX' ? inFolder('files', NAME_CODEC) : NAME_CODEC,
    };
    const pairs = /(\S+) *(\S*)/dg;
    pairs.lastIndex = head[0].length;
    const claims = Array.from(line.matchAll(pairs), (pair) => {
      const label = pair[1] ?? '';
      return { ...file, digest: spanOf(pair, 2, at), algorithmHint: parseAlgorithmHint(label) ?? { label } };
    });
    return claims.length > 0 ? { rawEntries: claims } : { problem: noDigestMessage() };
  },
};
