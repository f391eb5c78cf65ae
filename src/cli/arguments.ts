// Recovers the arguments that the user meant, in cases where Node or the shell does not pass them on correctly.
import { compareUtf8 } from '../common/text';
import type { Disk } from '../engine/disk/disk';
import { fromNative, fs } from '../engine/disk/node-files';
import { nodePaths as path } from '../engine/disk/node-paths';
import { foldCase } from '../engine/disk/same-file';

export function restoreArguments(args: readonly string[]): string[] {
  // Tab completion writes `"my folder\"`, and Windows reads the final `\"` as an escaped quotation mark.
  if (process.platform === 'win32') return args.map((arg) => (arg.endsWith('"') ? withoutStrayQuote(arg) : arg));
  if (process.platform !== 'linux') return [...args];
  // Node replaces each byte that is not valid UTF-8 with U+FFFD, so get the original bytes from the kernel.
  if (process.cwd().includes('\ufffd')) {
    const folder = fromNative(fs.realpathSync.native('.', 'buffer'));
    process.cwd = () => folder;
  }
  if (!args.some((arg) => arg.includes('\ufffd'))) return [...args];
  return fromNative(fs.readFileSync('/proc/self/cmdline'))
    .split('\0')
    .slice(-args.length - 1, -1);
}

function withoutStrayQuote(arg: string): string {
  const folder = `${arg.slice(0, -1)}\\`;
  return arg.length > 1 && fs.existsSync(folder) ? folder : arg;
}

/**
 * Expands `*` and `?`, which Windows shells do not do. A pattern that matches nothing is kept, so that it is reported
 * as missing.
 */
export async function expandWildcards(disk: Disk, operands: readonly string[]): Promise<string[]> {
  const expanded: string[][] = [];
  for (const operand of operands) {
    const matches = await matchesOf(disk, operand);
    expanded.push(matches.length > 0 ? matches : [operand]);
  }
  return expanded.flat();
}

async function matchesOf(disk: Disk, pattern: string): Promise<string[]> {
  // The question mark in the prefix `\\?\` is not a wildcard.
  const [, start = '', rest = ''] = /^([\\/]{2}\?[\\/]|[a-z]:)?(.*)$/is.exec(pattern) ?? [];
  if (!/[*?]/.test(rest)) return [];
  let matches = [start];
  for (const part of rest.split(/([\\/]+)/)) {
    const next: string[][] = [];
    for (const head of matches) {
      const names = /[*?]/.test(part)
        ? await disk.list(path.resolve(head)).then(wildcardFilter(part), () => [])
        : [part];
      next.push(names.map((name) => head + name));
    }
    matches = next.flat();
  }
  const existence = await Promise.all(matches.map((match) => exists(disk, match)));
  // Prefix a file named `-`, so that it is not mistaken for standard input.
  return matches.filter((_, index) => existence[index]).map((match) => (match === '-' ? '.\\-' : match));
}

/** Checks whether the path exists. A path that ends with a separator does not match a regular file. */
async function exists(disk: Disk, match: string): Promise<boolean> {
  const info = await disk.statLink(path.resolve(match)).catch(() => undefined);
  return info !== undefined && (info.kind !== 'file' || !/[\\/]$/.test(match));
}

function wildcardFilter(pattern: string): (names: string[]) => string[] {
  const source = foldCase(pattern)
    .replace(/[$()+.[\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*')
    // On Windows, `*.*` also matches names without a dot.
    .replace(/\\\.\.\*$/, '(?:\\..*)?');
  const expression = new RegExp(`^${source}$`, 'su');
  return (names) => names.filter((name) => expression.test(foldCase(name))).sort(compareUtf8);
}
