// Node's path functions, with a `resolve` that leads to the file that the system would open.
import path from 'node:path';
import { fromNative, fs, toNative } from './node-files';

/** Matches a path with a `..` part or a trailing slash. Any other path can be resolved as text. */
const DEPENDS_ON_DISK = /(?:^|\/)\.\.(?:\/|$)|.\/\.?$/;

/** Windows itself resolves `..` as text, so there Node's rules are already the system's. */
export const nodePaths: typeof path = path.sep === '/' ? { ...path, resolve } : path;

/**
 * Resolves paths as the system does: `link/../a` is next to the link's target, not next to the link. A path that the
 * system refuses, such as `missing/../a` or `file/`, keeps those parts, so that opening it gives the system's error.
 */
function resolve(...paths: string[]): string {
  if (!paths.some((part) => DEPENDS_ON_DISK.test(part))) return path.resolve(...paths);
  const joined = paths.reduce((all, part) => (path.isAbsolute(part) ? part : `${all}/${part}`), '.');
  const parts = joined.split('/');
  let current = path.isAbsolute(joined) ? '/' : process.cwd();
  for (const [index, part] of parts.entries()) {
    const next = part === '..' ? parentOf(current) : path.join(current, part);
    if (next === undefined) return [current, ...parts.slice(index)].join('/');
    current = next;
  }
  return /\/\.?$/.test(joined) && isOtherThanFolder(current) ? `${current}/` : current;
}

/** Returns `undefined` if `folder` is not a folder. */
function parentOf(folder: string): string | undefined {
  try {
    if (fs.lstatSync(toNative(folder)).isDirectory()) return path.dirname(folder);
    return path.dirname(fromNative(fs.realpathSync.native(toNative(`${folder}/`), 'buffer')));
  } catch {
    return undefined;
  }
}

function isOtherThanFolder(file: string): boolean {
  try {
    return !fs.statSync(toNative(file)).isDirectory();
  } catch {
    return false;
  }
}
