import { visible } from '../common/text';
import { toNative } from '../engine/disk/node-files';

/** Waits for a slow reader, so that output never piles up in memory. */
export function print(output: string | Uint8Array): Promise<void> {
  clearProgress();
  return new Promise((resolve) =>
    process.stdout.write(typeof output === 'string' ? toNative(output) : output, () => {
      resolve();
    }),
  );
}

/** For lines that hold names, which must not be able to drive the terminal. */
export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.length > 0 ? `${lines.map(visible).join('\n')}\n` : '');
}

export function printJson(value: unknown): Promise<void> {
  // JSON escapes the first block of control characters, but not those that follow DEL.
  return print(
    `${JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, visible)}\n`,
  );
}

/** Lines, or with `--json` an object. */
export function printResult(json: boolean | undefined, result: object, lines: readonly string[]): Promise<void> {
  return json ? printJson(result) : printLines(lines);
}

export function complain(message: string): void {
  clearProgress();
  process.stderr.write(`hashwright: ${visible(message)}\n`);
}

export function endQuietlyOnClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') complain(`cannot write the output: ${error.message}`);
    // As a program killed by SIGPIPE would: unread results are not a pass.
    process.exit(error.code === 'EPIPE' ? 141 : 1);
  });
}

const QUIET_START_MS = 300;
const REDRAW_MS = 100;
let isBarShown = false;

/** Nothing unless someone is watching. */
export function progressBar(): ((fraction: number) => void) | undefined {
  if (!process.stderr.isTTY) return undefined;
  const started = performance.now();
  let nextDraw = started + QUIET_START_MS;
  return (fraction) => {
    const now = performance.now();
    if (now < nextDraw || !(fraction > 0)) return;
    nextDraw = now + REDRAW_MS;
    const width = Math.max(5, Math.min(40, process.stderr.columns - 28));
    const secondsLeft = Math.ceil((((now - started) / fraction) * (1 - fraction)) / 1000);
    process.stderr.write(
      `\r[${'#'.repeat(fraction * width).padEnd(width)}] ${Math.floor(fraction * 100)}%, ${inWords(secondsLeft)} left\x1b[K`,
    );
    isBarShown = true;
  };
}

function inWords(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 120) return `${seconds} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function clearProgress(): void {
  if (isBarShown) process.stderr.write('\r\x1b[K');
  isBarShown = false;
}
