// Node's file functions, as they must be called to reach every file as it is.
import nodeFs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fromRawBytes, toRawBytes } from '../../common/raw-names';
import { nameStyleOf } from './disk';

/**
 * Electron's `fs` takes an `.asar` file for a folder. `process.noAsar` would turn that off for other extensions too, and
 * for the editor's own modules.
 */
export const fs =
  'electron' in process.versions ? (createRequire(process.execPath)('original-fs') as typeof nodeFs) : nodeFs;

/** A path or text for the system. Given a string, Node would put U+FFFD for a name that is not Unicode. */
export function toNative(text: string): string | Buffer {
  return text.isWellFormed() ? text : Buffer.from(toRawBytes(text, nameStyleOf(path)));
}

export function fromNative(bytes: Uint8Array): string {
  return fromRawBytes(bytes, nameStyleOf(path));
}
