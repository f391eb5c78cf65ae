import { messageOf, UsageError } from '../common/errors';
import { BYTE_ENCODINGS, readBytes, toHex } from '../digests/bytes';
import { readAtMost } from '../engine/disk/disk';
import { fs, toNative } from '../engine/disk/node-files';
import { oneOf, type FlagValues } from './command';

const MAX_KEY_BYTES = 1 << 20;

/**
 * The flags that supply a key. A key is never passed as an argument, where other users and the shell history could see
 * it.
 */
export const KEY_FLAGS = {
  'key-file': { value: 'FILE', help: 'read the key from this file, including any final line break' },
  'key-env': { value: 'NAME', help: 'read the key from this environment variable' },
  'key-encoding': { value: 'ENC', help: 'utf8 (the default; the bytes of a file are used unchanged), hex or base64' },
} as const;

/** Reads the key that the flags refer to. Returns it in hex, or `undefined` if no key was given. */
export async function readKey(flags: FlagValues<typeof KEY_FLAGS>): Promise<string | undefined> {
  const { 'key-file': file, 'key-env': variable } = flags;
  const encoding = oneOf('key-encoding', flags['key-encoding'] ?? 'utf8', BYTE_ENCODINGS);
  if (file !== undefined && variable !== undefined)
    throw new UsageError('use either --key-file or --key-env, not both');
  if (variable !== undefined) {
    const text = process.env[variable];
    // The message omits the variable's name, in case the user passed the key itself by mistake.
    if (text === undefined) throw new UsageError('the environment variable for --key-env is not set');
    return toHex(readBytes(text, encoding));
  }
  if (file === undefined) {
    if (flags['key-encoding'] !== undefined) throw new UsageError('--key-encoding needs --key-file or --key-env');
    return undefined;
  }
  const bytes = await readAtMost(fs.createReadStream(toNative(file)), MAX_KEY_BYTES).catch((error: unknown) => {
    throw new Error(`cannot read the key file: ${messageOf(error).split(',')[0] ?? ''}`);
  });
  if (bytes.length > MAX_KEY_BYTES) throw new UsageError('a key may be at most 1 MiB');
  return toHex(encoding === 'utf8' ? bytes : readBytes(new TextDecoder().decode(bytes), encoding));
}
