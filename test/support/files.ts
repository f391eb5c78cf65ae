import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import pRetry from 'p-retry';

export type Files = Record<string, string | Uint8Array>;

let scratch: string | undefined;

/** A new folder with these files, removed when the tests end. */
export function folderWith(files: Files = {}) {
  if (!scratch) {
    const root = (scratch = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'hashwright-test-'))));
    process.once('exit', () => {
      try {
        rmSync(root, { recursive: true, force: true, maxRetries: 3 });
      } catch {
        // On Windows a sidecar that is still ending holds its files.
      }
    });
  }
  return writeFiles(mkdtempSync(path.join(scratch, 'f')), files);
}

export function writeFiles(folder: string, files: Files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
    avoidRoundTime(file);
  }
  return folder;
}

/**
 * By chance, about one file in 40,000 gets a time in whole hundredths of a second. Hashwright takes that for a coarse
 * clock and reads the file again, which fails any test that counts reads. This adds a millisecond to such a time. A
 * volume whose clock really is coarse rounds it down again.
 */
function avoidRoundTime(file: string) {
  const { atime, mtimeMs } = statSync(file);
  if (mtimeMs % 10 === 0) utimesSync(file, atime, (mtimeMs + 1) / 1000);
}

/** Makes these files look as if they were last modified so many days ago. */
export function backdate(folder: string, days: number, ...names: string[]) {
  const time = new Date(Date.now() - days * 86_400_000);
  for (const name of names) utimesSync(path.join(folder, name), time, time);
  return folder;
}

/** By OpenSSL, through Node. */
export function digest(algorithm: string, content: string | Uint8Array, encoding: 'hex' | 'base64' = 'hex') {
  return createHash(algorithm).update(content).digest(encoding);
}

export const sha256 = (content: string | Uint8Array) => digest('sha256', content);
export const md5 = (content: string | Uint8Array) => digest('md5', content);
/** As sha256sum prints it. */
export const line = (content: string | Uint8Array, name: string) => `${sha256(content)}  ${name}\n`;

/** As b3sum, xxhsum and rhash print them for `abc`. */
export const ABC = {
  blake3: '6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85',
  xxh64: '44bc2cf5ad770999',
  xxh3: '78af5f94892f3950',
  xxh128: '06b05ab6733a618578af5f94892f3950',
  crc32: '352441c2',
};

export function pattern(length: number) {
  return Buffer.alloc(
    length,
    Uint8Array.from({ length: 251 }, (_, index) => index),
  );
}

export function seededRandom(seed: number) {
  let state = seed;
  return (limit: number) => (state = (state * 48271) % 2147483647) % limit;
}

export function noise(length: number, seed = 1) {
  return createHash('shake128', { outputLength: length }).update(String(seed)).digest();
}

/** Polls until `probe` stops throwing. Do not repeat the action under test in it: that hides a lost event. */
export function eventually<T>(probe: () => T | Promise<T>, timeoutMs = 30_000): Promise<T> {
  return pRetry(probe, { retries: Infinity, minTimeout: 50, factor: 1, maxRetryTime: timeoutMs });
}
