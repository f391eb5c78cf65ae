// Other programs, most of them as references.
import { execaSync, type SyncOptions } from 'execa';
import which from 'which';
import { skip } from './abilities';

/** Mocha's own timeout cannot interrupt a synchronous call, so a hang would stall the whole run. */
export const HANG_LIMIT = { timeout: 170_000, killSignal: 'SIGKILL' } as const;

/** These tests use GNU's options and escapes. macOS has programs of the same names that lack them. */
const GNU_COREUTILS = ['md5sum', 'sha1sum', 'sha256sum', 'sha512sum', 'b2sum', 'cksum'];
const ACCESS_VIOLATION = 0xc0000005;

/**
 * Skips the test if a program is not installed, except in CI on Linux, which must have them all. On Windows it always
 * skips: the programs that come with Git there are ports from Unix, which read paths and names by Unix's rules.
 */
export function needs(test: Mocha.Context, ...programs: string[]) {
  if (process.platform === 'win32') skip(test, `needs ${programs.join(', ')} on Unix`);
  for (const program of programs) {
    if (isInstalled(program)) continue;
    const name = GNU_COREUTILS.includes(program) ? `GNU's ${program}` : program;
    if (process.env.CI && process.platform === 'linux') throw new Error(`${name} is not installed`);
    skip(test, `needs ${name}`);
  }
}

/** What the program prints. It throws if the program fails. */
export function tool(cwd: string, program: string, ...args: string[]) {
  return execaSync(program, args, { cwd, maxBuffer: 1 << 28, stripFinalNewline: false, ...HANG_LIMIT }).stdout;
}

export function accepts(cwd: string, program: string, ...args: string[]) {
  try {
    tool(cwd, program, ...args);
    return true;
  } catch {
    return false;
  }
}

/** The program's exit status and output. It throws only if the program did not start, or was killed. */
export function outcomeOf(program: string, args: string[], options: SyncOptions) {
  const run = () =>
    execaSync(program, args, {
      encoding: 'buffer',
      maxBuffer: 1 << 30,
      reject: false,
      stripFinalNewline: false,
      ...HANG_LIMIT,
      ...options,
    });
  let result = run();
  // On a busy machine node.exe itself can crash under Wine. No JavaScript can cause this status, and a crash of the
  // sidecar gives another.
  if (process.env.HASHWRIGHT_IN_WINE && program === process.execPath && result.exitCode === ACCESS_VIOLATION) {
    console.warn(`      ! Node crashed under Wine, and is started again: ${args.join(' ')}`);
    result = run();
  }
  if (result.exitCode === undefined) throw result;
  const [stdout, stderr] = [result.stdout, result.stderr].map((bytes) => Buffer.from((bytes as Uint8Array) ?? ''));
  return { status: result.exitCode, bytes: stdout, stdout: String(stdout), stderr: String(stderr) };
}

function isInstalled(program: string) {
  if (!which.sync(program, { nothrow: true })) return false;
  if (!GNU_COREUTILS.includes(program)) return true;
  return execaSync(program, ['--version'], { reject: false, stdin: 'ignore' }).stdout.includes('GNU coreutils');
}
