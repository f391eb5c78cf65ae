import { spanOf } from '../checksum-text';
import { URL_ENCODED } from '../name-codecs';
import { labelsIn, parseAlgorithmHint } from '../algorithm-hint';
import { unknownAlgorithmMessage, type Format, type ParsedLines } from './format';

const GROUPS =
  /^ *(?:[0-9A-F]{2}(?: {1,2}[0-9A-F]{2})*|[0-9A-F]{4}(?: {1,2}[0-9A-F]{4})*|[0-9A-F]{8}(?: [0-9A-F]{8})*) *$/;
const MAX_LINES = 8;
/** OpenPGP's algorithm ids, as `--with-colons` writes them. */
const NUMBERED: Partial<Record<string, string>> = {
  1: 'md5',
  2: 'sha1',
  3: 'rmd160',
  8: 'sha256',
  9: 'sha384',
  10: 'sha512',
  11: 'sha224',
};

/** `gpg --print-md` and `--print-mds`: `NAME: [TAG =] GROUPS`, wrapped over lines that need not be indented. */
export const gpg: Format = {
  name: 'gpg',
  read(line, at, checksumText) {
    const colons = /^(.*):(\d{1,2}):([0-9A-F]{32,}):\s*$/d.exec(line);
    if (colons) return withColons(colons, at);
    const colon = line.lastIndexOf(':');
    // Output for standard input has no name, so it is usable only if the checksum file is named after its file.
    if (colon <= 0 && checksumText.subject === undefined) return undefined;
    // After a long name, gpg moves even the tag to the next line.
    const startsBelow = colon > 0 && line.slice(colon + 1).trim() === '';
    const [first, from] = startsBelow ? [at + 1, 0] : [at, colon + 1];
    const [prefix = '', tag] = /^ *(?:(\w+) = *)?/.exec(checksumText.text(first).slice(from)) ?? [];
    const start = from + prefix.length;
    const parts = [checksumText.text(first).slice(start)];
    if (!GROUPS.test(parts[0] ?? '') && !(tag && parts[0]?.trim() === '')) return undefined;
    // Join all the lines first, because the first line of a wrapped SHA-512 can look like a complete shorter digest.
    while (parts.length < MAX_LINES && GROUPS.test(checksumText.text(first + parts.length)))
      parts.push(checksumText.text(first + parts.length));
    const digestText = parts.join('').replaceAll(' ', '');
    const title = line.slice(0, Math.max(colon, 0));
    const isFreeForm = labelsIn(title).length > 0 || /\b(?:fingerprint|key|checksum|hash)(?: |$)/i.test(title);
    if (digestText.length < 16 || !parts.join(' ').trim().includes(' ') || isFreeForm) return undefined;

    const lastLine = first + parts.length - 1;
    const rawEntry = {
      digest: { line: first, start, end: checksumText.text(lastLine).trimEnd().length, endLine: lastLine },
      digestText,
      name: colon > 0 ? { line: at, start: 0, end: colon } : undefined,
      algorithmHint: tag === undefined ? undefined : (parseAlgorithmHint(tag) ?? { label: tag }),
    };
    return { rawEntries: [rawEntry], lastLine, nameSeparation: 'clear' };
  },
};

function withColons(match: RegExpExecArray, at: number): ParsedLines {
  const label = NUMBERED[match[2] ?? ''];
  if (label === undefined) return { problem: unknownAlgorithmMessage(match[2] ?? '') };
  const name = match[1] ? spanOf(match, 1, at) : undefined;
  return {
    rawEntries: [
      { digest: spanOf(match, 3, at), name, algorithmHint: parseAlgorithmHint(label), nameCodec: URL_ENCODED },
    ],
  };
}
