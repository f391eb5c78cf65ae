import { t } from '@vscode/l10n';
import { formatSize } from '../../common/text';
import { looksLikeSigstoreJson } from '../../signatures/sigstore-files';
import { UnreadableFileError } from '../reading/decode';
import { EntryTable } from '../reading/entry-table';
import type { ChecksumList } from '../reading/list';
import type { EmbeddedContext, EmbeddedFormat } from './format';
import { SourceText } from './source';
import { decodeCodePage, decodeText, type Decoded } from './text';

/** How many times larger than the automatic limit a file may be when the user asks to check it. */
const ON_REQUEST_SIZE_FACTOR = 32;

export function maxSizeOf(format: EmbeddedFormat): number {
  return format.maxAutoSize * ON_REQUEST_SIZE_FACTOR;
}

/** Reads a file with the first format that accepts it. Returns `undefined` if no format finds a digest in it. */
export async function readEmbedded(
  formats: readonly EmbeddedFormat[],
  content: Uint8Array | Decoded,
  context: Omit<EmbeddedContext, 'isEncodingCertain' | 'hasBom'>,
): Promise<ChecksumList | undefined> {
  for (const format of formats) {
    const isBytes = content instanceof Uint8Array;
    if ((isBytes ? content : content.text).length > maxSizeOf(format))
      throw new UnreadableFileError(
        t('This file is too large. The limit for the {0} format is {1}.', format.name, formatSize(maxSizeOf(format))),
      );
    const { text, encoding, hasBom } = isBytes
      ? (decodeText(content) ?? (await decodeCodePage(content, format, context)))
      : content;
    // Leave signed files to the reader of plain checksum files, which alone knows which part an embedded signature
    // covers.
    if (/^\s*(?:-----BEGIN PGP|untrusted comment:)/.test(text) || looksLikeSigstoreJson(text)) return undefined;
    const source = new SourceText(text);
    const reading = await format
      .read(source, {
        ...context,
        hasBom: hasBom === true,
        isEncodingCertain: hasBom === true || encoding.id !== 'utf8',
      })
      .catch(refuseIfTooDeep);
    if (!reading) continue;
    const { notes = [], embedding, isDocument } = reading;
    const entries = EntryTable.of(
      reading.entries.toSorted(({ digestSpan: a }, { digestSpan: b }) => a.line - b.line || a.start - b.start),
    );
    const problems = reading.problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    if (entries.length + problems.length === 0 && !embedding.hasEmptyPayload)
      problems.push({ message: t('No checksums were found in this file.') });
    const plain = { isSigned: false, isNulEnded: false, isDocument };
    return { ...plain, lines: source.lines(), format: format.name, encoding, entries, problems, notes, embedding };
  }
  return undefined;
}

function refuseIfTooDeep(error: unknown): never {
  const isOverflow = error instanceof RangeError && error.message.includes('call stack');
  throw isOverflow ? new UnreadableFileError(t('This file is nested too deeply to be read.')) : error;
}
