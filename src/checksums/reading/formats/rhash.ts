import type { TextSpan } from '../entry';
import { isDigest } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import { LEADING } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import type { Format } from './format';

const MAX_COLUMNS = 40;

/** `NAME D1 D2`, which RHash writes for several digests. The algorithms can only be stated in a second file. */
export const rhash: Format = {
  name: 'RHash',
  read(line, at, checksumText) {
    const digests: TextSpan[] = [];
    let rest = line.trimEnd();
    while (digests.length < MAX_COLUMNS) {
      const word = /(?<=\S) {2}([\w+/-]{8,140}={0,6})$/.exec(rest.slice(-150))?.[1];
      if (word === undefined || !isDigest(word) || (/^\d{8}$/.test(word) && !hasCrcColumn(checksumText, at))) break;
      digests.unshift({ line: at, start: rest.length - word.length, end: rest.length });
      rest = rest.slice(0, -word.length - 2);
    }
    if (digests.length < 2) return undefined;
    const name = { line: at, start: rest.search(/\S/), end: rest.length };
    const labels = checksumText.columnLabels.length === digests.length ? checksumText.columnLabels : [];
    const algorithmHints = labels.map((label) => parseAlgorithmHint(label) ?? { label });
    const claims = digests.map((digest, index) => ({
      digest,
      name,
      nameCodec: LEADING,
      algorithmHint: algorithmHints[index],
    }));
    return { rawEntries: claims, nameSeparation: 'clear' };
  },
};

/** Checks whether nearby lines contain CRCs. Otherwise, eight decimal digits are a size or a date. */
function hasCrcColumn(checksumText: ChecksumText, at: number): boolean {
  return [-2, -1, 1, 2].some((offset) => / {2}(?=\d*[a-f])[0-9a-f]{8} {2}/i.test(checksumText.text(at + offset)));
}
