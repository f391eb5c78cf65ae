// Keeps V8's compiled code for a bundle in a file beside it, since compiling takes longer than a small check.
import { readFileSync, renameSync, unlink, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';

const FORMAT_VERSION = 2;

type Wrapper = (module: { exports: unknown }, require: NodeJS.Require, filename: string, dirname: string) => void;

/** Loads a CommonJS bundle. `saveCache` keeps the functions that have been compiled so far, unless there is a cache already. */
export function loadBundle(file: string): { exports: unknown; saveCache: () => void } {
  const cacheFile = `${file}.${process.arch}-${process.versions.node}.cache`;
  const bundle = readFileSync(file);
  // V8 compares only the length of the source, so the cache starts with a copy of the bundle that it was made from.
  // The file's times would not do: FAT and exFAT give two writes within two seconds the same ones.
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

/** The cache only saves time, so a folder that cannot be written to is no error. */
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
