import type { RawEntry } from '../raw-entry';
import { t } from '@vscode/l10n';
import { isHex } from '../../../digests/encodings';
import { noDigestMessage } from '../raw-entry';
import { isBagItManifest } from '../file-name';
import type { EntryExtras } from '../entry';
import { isDigest } from '../heuristics';
import { decodedAudioMessage } from '../refusals';
import { BAGIT, ESCAPABLE, ESCAPED, PLAIN, forbidding } from '../name-codecs';
import { parseAlgorithmHint } from '../algorithm-hint';
import { hexLike, unknownAlgorithmMessage, type Format } from './format';

const HEAD = /^([ \t]*)(\\?)(XXH3_)?([\w+/=-]{8,}|"[0-9a-f]{32}(?:-\d+)?")[ \t]/;
/** Matches the tag in `?SHA256*NAME`, as written by TeraCopy, ExactFile and fsum. */
const TAG = /^\?([\w/-]{2,20})\*/;
/** Matches what follows the size in the output of `md5deep -z`, or the sum in the output of `cksum`. */
const AFTER_NUMBER = /^(?:\d+ | [0-9a-f]{32,} {2})/;

/** `DIGEST  NAME`: coreutils, shasum, b3sum, xxhsum, `openssl -r`, rclone and BagIt. */
export const gnu: Format = {
  name: 'GNU',
  read(line, at, checksumText, implied) {
    const match = HEAD.exec(line);
    if (!match) return TAG.test(line.trimStart()) ? { problem: noDigestMessage() } : undefined;
    const { 0: head, 1: indent = '', 2: backslash = '', 3: prefix = '', 4: written = '' } = match;
    // S3 puts an ETag in quotes.
    const quote = Number(written.startsWith('"'));
    const word = quote ? written.slice(1, -1) : written;
    const rest = line.slice(head.length);
    const tag = rest.startsWith('?') ? TAG.exec(rest) : null;
    const label = tag?.[1] ?? (prefix ? 'xxh3' : undefined);
    const algorithmHint = label === undefined ? undefined : parseAlgorithmHint(label);
    if (word.length < 20 || !isHex(word)) {
      if (!isDigest(word, algorithmHint ?? implied) || (/^\d+$/.test(word) && AFTER_NUMBER.test(rest)))
        return undefined;
    }
    if (label !== undefined && !algorithmHint) return { problem: unknownAlgorithmMessage(label) };
    if (rest.startsWith(' [shntool]')) return { problem: decodedAudioMessage('shntool') };

    const isBag = checksumText.fileName.includes('anifest') && isBagItManifest(checksumText.fileName);
    const mark = tag?.[0].length ?? (isBag ? rest.search(/(?<=\*)|[^ \t*]|$/) : Number(/^[ *]/.test(rest)));
    const name = rest.slice(mark);
    // Leave a digest without a name to the free-form reader, which decides which file it belongs to.
    if (name.trim() === '' && (checksumText.subject !== undefined || name === '' || mark === 0)) return undefined;
    const isStandardInput =
      name.trimEnd() === '-' || (rest.trimEnd() === '*stdin' && checksumText.subject !== undefined);
    const start = indent.length + backslash.length + prefix.length + quote;
    let nameCodec = checksumText.isNulEnded ? PLAIN : ESCAPABLE;
    if (backslash) nameCodec = ESCAPED;
    else if (isBag) nameCodec = BAGIT;
    let extras: RawEntry['extras'];
    if (isBag) extras = bagItAlternateNames(name);
    else if (mark === 0) extras = shasumMode(name);
    const rawEntry = {
      digest: { line: at, start, end: start + word.length },
      digestText: word,
      name: isStandardInput ? undefined : { line: at, start: head.length + mark, end: line.length },
      algorithmHint,
      nameCodec,
      extras,
    };
    if (backslash || isBag || checksumText.isNulEnded) return { rawEntries: [rawEntry] };
    return { rawEntries: [rawEntry], nameSeparation: mark > 0 ? 'clear' : 'loose' };
  },
  template(model, line) {
    const end = model.written.length;
    if (model.digestSpan.start !== 0 || !/^ [ *]$/.test(line.slice(end, end + 2))) return undefined;
    const before = String.raw`${hexLike(model)} [ *](?!\[shntool|stdin$)`;
    return { before, after: '', forbidden: '', digest: [0, end], name: [end + 2, undefined] };
  },
};

/** FastSum writes `?` for characters that its code page lacks, and puts the real name in a comment above the line. */
export const fastSum: Format = {
  name: 'FastSum',
  readsComments: true,
  read(line, at, checksumText, implied) {
    const start = /^; UTF8: ?\*?(?=\S)/.exec(line)?.[0].length;
    const [rawEntry] = (start && gnu.read(checksumText.text(at + 1), at + 1, checksumText, implied)?.rawEntries) || [];
    if (start === undefined || !rawEntry?.name) return undefined;
    const inAscii = (name: string): string => name.trim().replace(/[^ ->@-~]/g, '');
    if (inAscii(line.slice(start)) !== inAscii(checksumText.slice(rawEntry.name))) return undefined;
    const name = { line: at, start, end: line.length };
    return {
      rawEntries: [{ ...rawEntry, name, nameCodec: forbidding(/^/), extras: { isUnique: true } }],
      lastLine: at + 1,
    };
  },
};

/**
 * Returns the other interpretations of an escaped BagIt name. Before version 1.0, and in bagit-python, `%25` is
 * literal.
 */
function bagItAlternateNames(text: string): EntryExtras | undefined {
  return /%(?:0A|0D|25)/i.test(text) ? { otherNames: [text.replace(/%0[AD]/gi, decodeURIComponent), text] } : undefined;
}

/**
 * Handles a name that starts with `U` or `^` after a single space. That character is either a shasum mode or part of
 * the name.
 */
function shasumMode(name: string): EntryExtras | undefined {
  if (name.startsWith('^')) return { refusal: { reason: t("shasum's bits mode (^) is not supported.") } };
  if (!name.startsWith('U')) return undefined;
  return { refusal: { reason: t("shasum's universal newlines mode (U) is not supported."), ifPresent: name.slice(1) } };
}
