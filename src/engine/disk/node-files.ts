// Node's file functions, with the conversions that are needed to reach every file.
import nodeFs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fromRawBytes, toRawBytes } from '../../common/raw-names';
import { nameStyleOf } from './disk';

/**
 * The unpatched `fs` module. Electron's version treats an `.asar` file as a folder. `process.noAsar` would turn that
 * off for other extensions and the editor's own modules too.
 */
export const fs =
  'electron' in process.versions ? (createRequire(process.execPath)('original-fs') as typeof nodeFs) : nodeFs;

/**
 * Converts a path or text for the system. Given a string, Node would replace the parts of a name that are not Unicode
 * with U+FFFD.
 */
export function toNative(text: string): string | Buffer {
  return text.isWellFormed() ? text : Buffer.from(toRawBytes(text, nameStyleOf(path)));
}

export function fromNative(bytes: Uint8Array): string {
  return fromRawBytes(bytes, nameStyleOf(path));
}
