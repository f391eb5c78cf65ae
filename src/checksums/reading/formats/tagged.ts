import type { RawEntry } from '../raw-entry';
import { t } from '@vscode/l10n';
import { isHex, reverseBytes } from '../../../digests/encodings';
import { placeholderMessage } from '../raw-entry';
import type { TextSpan } from '../entry';
import { spanOf, type ChecksumText } from '../checksum-text';
import { ESCAPABLE, ESCAPED } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import { hexLike, unknownAlgorithmMessage, type Format } from './format';

const HEAD = /^[ \t]*(?![ \t])(\\?)([A-Za-z][\w/.-]{1,30})?[ \t]*\(/;
/** Match the extra lines that the BSD ports and pkgsrc add to tagged lines. */
const SIZE_LINE = /^(?:SIZE|Size) \((.+)\) = (\d+)(?: bytes)?\s*$/d;
const STAMP = /^(?:TIMESTAMP = \d+|\$(?:Net|Open|Free)BSD\b.*\$)\s*$/;
const MAX_DIGESTS = 8;

/** `TAG (NAME) = DIGEST`: the BSDs, `--tag` in coreutils and its peers, RHash, and OpenSSL without the spaces. */
export const tagged: Format = {
  name: 'BSD',
  read(line, at, checksumText) {
    const [head, backslash, tag = ''] = HEAD.exec(line) ?? [];
    if (head === undefined) return STAMP.test(line) ? {} : undefined;
    // The name ends at the last parenthesis, so it may itself contain `)=`.
    const close = line.lastIndexOf(')');
    const equals = close < head.length ? undefined : /^\)[ \t]*=[ \t]*/.exec(line.slice(close))?.[0];
    if (equals === undefined) return undefined;
    const name = line.slice(head.length, close);
    if (SIZE_LINE.test(line)) return checksumText.text(at - 1).includes(`(${name})`) ? {} : undefined;

    const start = close + equals.length;
    const digits = line.slice(start).trimEnd();
    const isLittleEndian = /^XXH\d+_LE$/i.test(tag);
    const algorithmHint = parseAlgorithmHint(isLittleEndian ? tag.slice(0, -3) : tag);
    // `a.zip (SHA256)=…` is free-form text, and so is a line with more text after its digest.
    if (!algorithmHint && tag !== '')
      return /\.|^(?:hash|checksum)$/i.test(tag) || parseAlgorithmHint(name)
        ? undefined
        : { problem: unknownAlgorithmMessage(tag) };
    if (/^[<{$]/.test(digits)) return { problem: placeholderMessage() };
    if (/[\s`"]/.test(digits)) return undefined;
    const digestText = /^[0-9a-f]{2}(?::[0-9a-f]{2})+$/i.test(digits) ? digits.replaceAll(':', '') : digits;
    const isStandardInput = name === '-' || (name === 'stdin' && (checksumText.subject !== undefined || tag === ''));
    const size = sizeBelow(checksumText, at, name);
    const refusal = /^".*"$/s.test(name) && { reason: t('This is the hash of a string, not of a file.') };
    let extras: RawEntry['extras'] = size && { isUnique: true };
    if (isLittleEndian) extras = { isLittleEndian };
    else if (refusal) extras = { refusal };
    const rawEntry = {
      digest: { line: at, start, end: start + digits.length },
      digestText: isLittleEndian && isHex(digestText) ? reverseBytes(digestText) : digestText,
      name: isStandardInput ? undefined : { line: at, start: head.length, end: close },
      algorithmHint,
      size,
      nameCodec: backslash ? ESCAPED : ESCAPABLE,
      extras,
    };
    // A digest inside the name means that two lines have been joined.
    return /= ?[\w+/]{8}/.test(name) ? { rawEntries: [rawEntry], nameSeparation: 'clear' } : { rawEntries: [rawEntry] };
  },
  template(model, line) {
    const [, head, equals] = /^([\w/-]+ ?)\(.*\)( ?= )\w+$/.exec(line) ?? [];
    if (head === undefined || equals === undefined) return undefined;
    const start = -model.written.length;
    return {
      before: String.raw`${head}\((?!stdin\))`,
      after: String.raw`\)${equals}${hexLike(model)}`,
      forbidden: '()="',
      digest: [start, undefined],
      name: [head.length + 1, start - equals.length - 1],
    };
  },
};

function sizeBelow(checksumText: ChecksumText, at: number, name: string): TextSpan | undefined {
  for (let line = at + 1; line <= at + MAX_DIGESTS && checksumText.text(line).includes(`(${name})`); line++) {
    const size = SIZE_LINE.exec(checksumText.text(line));
    if (size) return spanOf(size, 2, line);
  }
  return undefined;
}
