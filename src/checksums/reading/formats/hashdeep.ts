import { spanOf } from '../checksum-text';
import { parseAlgorithmHint } from '../algorithm-hint';
import { wrongColumnsMessage, type Format, type LineParser } from './format';

/** Matches a row, even one whose size is damaged. */
const LIKE_ROW = /^(?:\d*,|[^\s#,]{1,20},[0-9a-f]{32,},)/i;

/**
 * hashdeep's format: a header that declares the columns, then `SIZE,DIGEST,…,NAME`. It is not CSV, because extra commas
 * belong to the name.
 */
export const hashdeep: Format = {
  name: 'hashdeep',
  isTable: true,
  read(line) {
    if (line.startsWith('%%%% HASHDEEP-')) return {};
    const labels = /^%%%% size,([\w,-]{1,200}),filename\s*$/.exec(line)?.[1]?.split(',');
    if (!labels) return undefined;
    const algorithmHints = labels.map((label) => parseAlgorithmHint(label) ?? { label });
    const row = new RegExp(`^(\\d+),${'([^,]*),'.repeat(labels.length)}(.+)$`, 'ds');

    const next: LineParser = (line, at) => {
      if (!LIKE_ROW.test(line)) return undefined;
      const match = row.exec(line);
      if (!match) return { problem: wrongColumnsMessage(), next };
      const size = spanOf(match, 1, at);
      const name = spanOf(match, labels.length + 2, at);
      const claims = algorithmHints.map((algorithmHint, index) => ({
        digest: spanOf(match, index + 2, at),
        name,
        size,
        algorithmHint,
      }));
      return { rawEntries: claims, next };
    };
    return { next };
  },
};
