// Caches V8's compiled code for a bundle in a file beside it, because compiling takes longer than a small check.
import { readFileSync, renameSync, unlink, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';

const FORMAT_VERSION = 2;

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, filename: string, dirname: string) => void;

/**
 * Loads a CommonJS bundle. `saveCache` saves the functions that have been compiled so far, unless a valid cache already
 * exists.
 */
export function loadBundle(file: string): { exports: unknown; saveCache: () => void } {
  const cacheFile = `${file}.${process.arch}-${process.versions.node}.cache`;
  const bundle = readFileSync(file);
  // V8 validates a cache only by the length of the source, so the cache file starts with a copy of the bundle that it
  // was made from. Timestamps are not enough: on FAT and exFAT, two writes within two seconds get the same ones.
  const header = Buffer.concat([Buffer.from(`${FORMAT_VERSION} ${bundle.length}\n`), bundle]);
  const cachedData = readCache(cacheFile, header);
  const source = `(function (module, require, __filename, __dirname) {${bundle.toString()}\n})`;
  const script = new Script(source, { filename: file, ...(cachedData && { cachedData }) });
  const module = { exports: {} };
  (script.runInThisContext() as Wrapper)(module, createRequire(file), file, path.dirname(file));
  let isSaved = cachedData !== undefined && !script.cachedDataRejected;
  const saveCache = (): void => {
    if (!isSaved) writeCache(cacheFile, header, script);
    isSaved = true;
  };
  return { exports: module.exports, saveCache };
}

function readCache(file: string, header: Buffer): Buffer | undefined {
  try {
    const bytes = readFileSync(file);
    return header.equals(bytes.subarray(0, header.length)) ? bytes.subarray(header.length) : undefined;
  } catch {
    return undefined;
  }
}

/** Writes the cache and ignores errors, such as a read-only folder, because the cache is only an optimization. */
function writeCache(file: string, header: Buffer, script: Script): void {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, header);
    writeFileSync(draft, script.createCachedData(), { flag: 'a', flush: true });
    renameSync(draft, file);
  } catch {
    unlink(draft, () => undefined);
  }
}
