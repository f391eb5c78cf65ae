// Applies edits to a saved checksum file, and preserves its encoding, its byte order mark and each line's ending.
import { t } from '@vscode/l10n';
import { loadIconv } from '../checksums/reading/code-pages';
import type { ChecksumList, Encoding } from '../checksums/reading/list';
import { unique } from '../common/collections';
import { fromRawBytes, toRawBytes, type NameStyle } from '../common/raw-names';
import { applyToText, type Edit } from './edits';

interface Codec {
  decode(bytes: Uint8Array): string;
  encode(text: string): Uint8Array;
}

export async function applyEditsToBytes(
  bytes: Uint8Array,
  { encoding, lines }: Pick<ChecksumList, 'encoding' | 'lines'>,
  edits: readonly Edit[],
  style: NameStyle,
): Promise<Uint8Array> {
  const codec = await codecOf(encoding, style);
  const text = codec.decode(bytes);
  const starts = [text.search(/[^\ufeff]|$/)];
  for (const lineEnds = /\r\n?|\n/g; lineEnds.test(text);) starts.push(lineEnds.lastIndex);
  const isAsRead =
    starts.length === lines.length &&
    unique(edits.map(({ span }) => span.line)).every((line) => text.startsWith(lines.at(line) ?? '', starts[line])) &&
    ((encoding.id === 'utf8' && !encoding.isRaw) || isEqual(codec.encode(text), bytes));
  if (!isAsRead)
    throw new Error(t('This file cannot be saved in its current encoding without damage. Save it as UTF-8 first.'));
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return codec.encode(
    applyToText(
      text,
      starts,
      edits.map((edit) => ({ ...edit, text: edit.text.replaceAll('\n', lineEnd) })),
    ),
  );
}

async function codecOf({ id, isRaw }: Encoding, style: NameStyle): Promise<Codec> {
  if (id === 'utf8')
    return {
      decode: (bytes) =>
        isRaw ? fromRawBytes(bytes, style) : new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes),
      encode: (text) => (text.isWellFormed() ? new TextEncoder().encode(text) : toRawBytes(text, style)),
    };
  const iconv = await loadIconv();
  return {
    decode: (bytes) => iconv.decode(bytes, id, { stripBOM: false }),
    encode: (text) => iconv.encode(text, id, { addBOM: false }),
  };
}

function isEqual(first: Uint8Array, second: Uint8Array): boolean {
  return first.length === second.length && first.every((byte, index) => byte === second[index]);
}
