import { t } from '@vscode/l10n';
import { hasExtension, isComment } from '../heuristics';
import type { ChecksumText } from '../checksum-text';
import { LEADING } from '../name-codecs';
import type { AlgorithmHint } from '../algorithm-hint';
import { hexLike, type Format, type ParsedLines } from './format';

/** Matches a comment, a GNU line, or a line with a tag or label. `#1 hit.mp3 0A1B2C3D` is none of these. */
const OTHER_KINDS = /^\s*(?:;|#\s|\\?[0-9a-f]{8} [ *]|\\?crc-?32\W)/i;
const SAMPLE_SIZE = 200;

/** `NAME CRC`, in a file that mostly consists of such lines. */
export const sfv: Format = {
  name: 'SFV',
  readsComments: true,
  read: (line, at) => readLine(line, at, 'clear') ?? readShortened(line, at),
  template: (model) => ({
    before: String.raw`(?![;#\\<]|// |[0-9a-fA-F]{8} |[cC][rR][cC]-?32)`,
    after: ` ${hexLike(model)}`,
    forbidden: '',
    digest: [-8, undefined],
    name: [0, -9],
  }),
};

/** An SFV line in a file of another format. Dates are excluded, because `Release 20240101` has the same shape. */
export const sfvAmongOthers: Format = {
  name: 'SFV',
  read: (line, at) => (/\s(?:19|20)\d{6}\s*$/.test(line.slice(-64)) ? undefined : readLine(line, at, 'loose')),
};

/**
 * Checks whether a file is SFV, by the algorithm that its name implies, or else by the majority of an even sample of
 * its lines.
 */
export function isSfv(checksumText: ChecksumText, implied: AlgorithmHint | undefined): boolean {
  if (implied) return implied.algorithms?.[0]?.id === 'crc32';
  let lead = 0;
  for (let at = 0; at < checksumText.lines.length; at += Math.ceil(checksumText.lines.length / SAMPLE_SIZE)) {
    const line = checksumText.text(at);
    if (line.trim() === '' || isComment(line)) continue;
    const name = readLine(line, at, 'clear')?.rawEntries?.[0]?.name;
    lead += name && hasExtension(checksumText.slice(name)) ? 1 : -1;
  }
  return lead > 0;
}

function readLine(line: string, at: number, nameSeparation: 'clear' | 'loose'): ParsedLines | undefined {
  const text = line.trimEnd();
  const name = text.slice(0, -8).trimEnd();
  if (name === '' || !/[ \t][0-9a-f]{8}$/i.test(text.slice(-9)) || OTHER_KINDS.test(text)) return undefined;
  const digest = { line: at, start: text.length - 8, end: text.length };
  return {
    rawEntries: [{ digest, name: { line: at, start: name.search(/\S/), end: name.length }, nameCodec: LEADING }],
    nameSeparation,
  };
}

/**
 * Reads a CRC with fewer than 8 digits. A spreadsheet or a careless script drops leading zeros, but a truncated line
 * looks the same.
 */
function readShortened(line: string, at: number): ParsedLines | undefined {
  const text = line.trimEnd();
  const digits = /[ \t]([1-9a-f][0-9a-f]{4,6})$/i.exec(text.slice(-8))?.[1];
  if (digits === undefined) return undefined;
  const start = text.length - digits.length;
  const digestText = digits.padStart(8, '0');
  const [rawEntry] = readLine(text.slice(0, start) + digestText, at, 'clear')?.rawEntries ?? [];
  if (!rawEntry?.name || isComment(text) || !hasExtension(text.slice(0, rawEntry.name.end))) return undefined;
  const ifDiffers = t(
    'This CRC has fewer than 8 digits and does not match. Either the line is incomplete, or the file has changed.',
  );
  return {
    rawEntries: [{ ...rawEntry, digest: { line: at, start, end: text.length }, digestText, extras: { ifDiffers } }],
  };
}
