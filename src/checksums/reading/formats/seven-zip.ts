import { spanOf } from '../checksum-text';
import { parseAlgorithmHint } from '../algorithm-hint';
import { wrongColumnsMessage, type Format, type LineParser } from './format';

const RULE = /^-+(?: +-+){2,}\s*$/;
const BANNER = /^(?:p?7-?[Zz]ip (?:\S+ ){0,2}\d| ?\d\d-bit locale|Scanning\s*$|\d+ (?:folder|file)s?, .*bytes)/;
/** Matches a footer line. The hashes there cover all the files together. */
const FOOTER =
  /^(?:(?:Folders|Files|Size|Alternate streams(?: size)?): \d|\S+ +for (?:data|streams)[\w ]*: |Everything is Ok)/;

/**
 * The output of `7z h`: a column for each algorithm, the size and the name, between two horizontal rules, followed by
 * totals.
 */
export const sevenZip: Format = {
  name: '7-Zip',
  read(line, at, checksumText) {
    if (BANNER.test(line) && !/[0-9a-f]{32}/i.test(line)) return {};
    if (!/ Size +Name\s*$/.test(line.slice(-64)) || !RULE.test(checksumText.text(at + 1))) return undefined;
    const labels = line.trim().split(/\s+/, 20).slice(0, -2);
    const algorithmHints = labels.map((label) => parseAlgorithmHint(label) ?? { label });
    if (!algorithmHints.some(({ label }) => parseAlgorithmHint(label))) return undefined;
    const row = new RegExp(`^${'(\\S+) +'.repeat(algorithmHints.length)}(\\d+) {2}(.+)$`, 'd');

    const next: LineParser = (line, at) => {
      // The line after the rule has the totals, and no name.
      if (RULE.test(line))
        return { lastLine: /^[0-9a-f\s-]+$/i.test(checksumText.text(at + 1)) ? at + 1 : at, next: footer };
      const match = row.exec(line);
      // A folder has neither digest nor size.
      if (!match)
        return /^ {8,}(?! *\d+ {2})/.test(line) || line.trim() === ''
          ? { next }
          : { problem: wrongColumnsMessage(), next };
      const size = spanOf(match, algorithmHints.length + 1, at);
      const name = spanOf(match, algorithmHints.length + 2, at);
      const claims = algorithmHints.map((algorithmHint, index) => ({
        digest: spanOf(match, index + 1, at),
        name,
        size,
        algorithmHint,
      }));
      return { rawEntries: claims, next };
    };
    return { lastLine: at + 1, next };
  },
};

const footer: LineParser = (line) => (FOOTER.test(line) ? { next: footer } : undefined);
