// Reads the indexes of an APT repository. Each stanza describes one package, and only some of its fields are about
// files.
import { noDigestMessage, noNameMessage, type RawEntry } from '../raw-entry';
import type { TextSpan } from '../entry';
import { spanOf, type ChecksumText } from '../checksum-text';
import { inFolder, forbidding } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import { wrongColumnsMessage, type Format, type LineParser, type ParsedLines } from './format';

const START = 'Package: ';
const FIELD = /^(filename|directory|size|md5sum|sha1|sha256|sha512|files|checksums-sha\d+):[ \t]*(.*?)\s*$/di;
const ROW = /^ ([0-9a-f]+) +(\d+) +(\S+)\s*$/di;
const NAME_CODEC = forbidding(/\s/);
const EXTRAS = { isUnique: true };

interface Stanza {
  /** The span of each field's value, keyed by the field's name in lowercase. */
  readonly fields: ReadonlyMap<string, TextSpan>;
  readonly lastLine: number;
}

/** `Packages` gives a package's `Filename` and its hashes. `Sources` gives a `Directory`, and rows of files in it. */
export const packages: Format = {
  name: 'Debian Packages',
  read(line, at, checksumText) {
    const stanza = line.startsWith(START) ? stanzaAt(checksumText, at) : undefined;
    return stanza?.fields.has('filename') || stanza?.fields.has('directory')
      ? parseStanza(checksumText, stanza)
      : undefined;
  },
};

/** Parses the later stanzas. Once one stanza has named a file, any stanza that names none is damaged. */
const next: LineParser = (line, at, checksumText) =>
  line.startsWith(START) ? parseStanza(checksumText, stanzaAt(checksumText, at)) : undefined;

function stanzaAt(checksumText: ChecksumText, at: number): Stanza {
  const fields = new Map<string, TextSpan>();
  for (let line = at + 1; ; line++) {
    const text = checksumText.text(line);
    if (text.trim() === '' || text.startsWith(START)) return { fields, lastLine: line - 1 };
    const match = FIELD.exec(text);
    if (match?.[1]) fields.set(match[1].toLowerCase(), spanOf(match, 2, line));
  }
}

function parseStanza(checksumText: ChecksumText, { fields, lastLine }: Stanza): ParsedLines {
  const name = fields.get('filename');
  const directory = fields.get('directory');
  const sizeField = fields.get('size');
  const size = sizeField && /^\d+$/.test(checksumText.slice(sizeField)) ? sizeField : undefined;
  const rawEntries: RawEntry[] = [];
  let problem = name || directory ? undefined : noNameMessage();
  for (const [key, digest] of fields) {
    const isTable = key === 'files' || key.startsWith('checksums-');
    const algorithmHint = parseAlgorithmHint(key === 'files' ? 'md5' : key.replace(/^checksums-|sum$/, ''));
    if (algorithmHint && name && !isTable)
      rawEntries.push({ digest, name, size, algorithmHint, nameCodec: NAME_CODEC, extras: EXTRAS });
    if (!directory || !isTable) continue;
    const nameCodec = inFolder(checksumText.slice(directory), NAME_CODEC);
    for (let line = digest.line + 1; line <= lastLine && checksumText.text(line).startsWith(' '); line++) {
      const row = ROW.exec(checksumText.text(line));
      if (!row) problem = wrongColumnsMessage();
      else {
        const spans = { digest: spanOf(row, 1, line), size: spanOf(row, 2, line), name: spanOf(row, 3, line) };
        rawEntries.push({ ...spans, algorithmHint, nameCodec, extras: EXTRAS });
      }
    }
  }
  return {
    rawEntries: rawEntries,
    problem: problem ?? (rawEntries.length === 0 ? noDigestMessage() : undefined),
    lastLine,
    next,
  };
}
