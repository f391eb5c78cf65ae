// A stamp identifies one state of a file. It is `size:identity:modified:changed`, with times in milliseconds. A part
// that is not known is empty.

export function stampOf(stats: { size: number; ino: number; mtimeMs: number; ctimeMs: number }): string {
  return [stats.size, stats.ino, stats.mtimeMs, stats.ctimeMs].join(':');
}

/**
 * Checks whether two stamps agree in every part that both have. It compares numbers, because Rust and JavaScript can
 * print the last digit differently.
 */
export function isSameState(first: string, second: string): boolean {
  if (first === second || first === '' || second === '') return first === second;
  const others = second.split(':');
  return first
    .split(':')
    .every((part, index) => part === '' || others[index] === '' || Number(part) === Number(others[index]));
}

/** Returns the modification time in a stamp, or `NaN` if the stamp does not have it. */
export function modifiedAt(stamp: string): number {
  return parseFloat(stamp.split(':')[2] ?? '');
}

export function changedAt(stamp: string): number {
  return parseFloat(stamp.split(':')[3] ?? '');
}

/** Returns false if the file changed so recently that another write could leave the stamp the same. */
export function isSettled(modified: number, changed: number, now = Date.now()): boolean {
  // Timestamps in whole hundredths of a second suggest a file system that counts in seconds, or in two seconds as FAT
  // does.
  const tick = modified % 10 === 0 && changed % 10 === 0 ? 2000 : 20;
  return Math.abs(now - changed) > tick && Math.abs(now - modified) > tick;
}

/** Returns what `stat` would have said about the file at `time`. */
export function infoFrom(stamp: string, time?: number): { size: number; stamp: string; isSettled: boolean } {
  const [size = NaN, , modified = 0, changed = 0] = stamp.split(':').map(Number);
  return { size, stamp, isSettled: isSettled(modified, changed, time) };
}
