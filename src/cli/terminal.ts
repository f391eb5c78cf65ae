import { escapeControls } from '../common/text';
import { toNative } from '../engine/disk/node-files';

/** Writes to standard output. It waits for a slow reader, so that output does not accumulate in memory. */
export function print(output: string | Uint8Array): Promise<void> {
  clearProgress();
  return new Promise((resolve) =>
    process.stdout.write(typeof output === 'string' ? toNative(output) : output, () => {
      resolve();
    }),
  );
}

/** Prints lines with their control characters escaped, so that a file name cannot control the terminal. */
export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.length > 0 ? `${lines.map(escapeControls).join('\n')}\n` : '');
}

export function printJson(value: unknown): Promise<void> {
  // `JSON.stringify` escapes the C0 control characters, but not DEL, the C1 controls or the bidirectional controls.
  return print(
    `${JSON.stringify(value, undefined, process.stdout.isTTY ? 2 : undefined).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escapeControls)}\n`,
  );
}

/** Prints `lines` or, with `--json`, `result`. */
export function printResult(json: boolean | undefined, result: object, lines: readonly string[]): Promise<void> {
  return json ? printJson(result) : printLines(lines);
}

export function printToStderr(message: string): void {
  clearProgress();
  process.stderr.write(`hashwright: ${escapeControls(message)}\n`);
}

export function endQuietlyOnClosedPipe(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') printToStderr(`cannot write the output: ${error.message}`);
    // Exit as a program killed by SIGPIPE would, because results that were not read must not count as a pass.
    process.exit(error.code === 'EPIPE' ? 141 : 1);
  });
}

const QUIET_START_MS = 300;
const REDRAW_MS = 100;
let isBarShown = false;

/** Returns a function that draws a progress bar, or `undefined` if standard error is not a terminal. */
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
      `\r[${'#'.repeat(fraction * width).padEnd(width)}] ${Math.floor(fraction * 100)}%, ${formatDuration(secondsLeft)} left\x1b[K`,
    );
    isBarShown = true;
  };
}

function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 120) return `${seconds} s`;
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

function clearProgress(): void {
  if (isBarShown) process.stderr.write('\r\x1b[K');
  isBarShown = false;
}
