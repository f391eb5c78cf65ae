import { tryParse } from '../../common/errors';
import { encodingNamed, loadIconv, readInCodePage } from '../reading/code-pages';
import { encodingOf, UTF8, UTF16 } from '../reading/decode';
import type { Encoding } from '../reading/list';
import type { ReadOptions } from '../reading/read';
import type { EmbeddedFormat } from './format';
import { SourceText } from './source';

export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
  /** Whether the file starts with a UTF-8 byte order mark. */
  readonly hasBom?: boolean;
}

/** Decodes UTF-8 or UTF-16. Returns `undefined` if the bytes are neither. */
export function decodeText(bytes: Uint8Array): Decoded | undefined {
  const name = encodingOf(bytes);
  const text = tryParse((name) => new TextDecoder(name, { fatal: true }).decode(bytes), name);
  return text === undefined
    ? undefined
    : { text, encoding: name === 'utf-8' ? UTF8 : UTF16[name], hasBom: bytes[0] === 0xef };
}

/**
 * Decodes a file in the code page that it declares. If it declares none, uses the format's default, or else the code
 * page in which most of the listed names exist.
 */
export async function decodeCodePage(
  bytes: Uint8Array,
  format: EmbeddedFormat,
  options: ReadOptions,
): Promise<Decoded> {
  const iconv = await loadIconv();
  const label = await format.charsetOf?.(new SourceText(iconv.decode(bytes.subarray(0, 4096), 'latin1')));
  const declared = label && tryParse((label) => new TextDecoder(label).encoding.replace(/[-_]/g, ''), label);
  const guessed = format.defaultCodePage ?? (await readInCodePage(bytes, options)).encoding.id;
  const id = declared && iconv.encodingExists(declared) ? declared : guessed;
  const text = iconv.decode(bytes, id);
  // Flag undecodable bytes, so that saving an edit does not overwrite them.
  return { text, encoding: { ...(await encodingNamed(id)), ...(text.includes('\ufffd') && { isMixed: true }) } };
}
