// Other people's programs, as references.
import { execaSync } from 'execa';
import which from 'which';
import { skip } from './abilities';

/** Mocha's own timeout cannot interrupt a synchronous call, so a hang would stall the whole run. */
export const HANG_LIMIT = { timeout: 170_000, killSignal: 'SIGKILL' } as const;

/** Skips the test if the program is not installed, except in CI on Linux, which must have them all. */
export function needs(test: Mocha.Context, ...programs: string[]) {
  for (const program of programs) {
    if (which.sync(program, { nothrow: true })) continue;
    if (process.env.CI && process.platform === 'linux') throw new Error(`${program} is not installed`);
    skip(test, `needs ${program}`);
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
