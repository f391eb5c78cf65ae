// A stamp is `size:identity:modified:changed`, with times in milliseconds. A part that its maker cannot see is empty.

export function stampOf(stats: { size: number; ino: number; mtimeMs: number; ctimeMs: number }): string {
  return [stats.size, stats.ino, stats.mtimeMs, stats.ctimeMs].join(':');
}

/** Whether two stamps agree in all that both have. Rust and JavaScript can print one number with another last digit. */
export function isSameState(first: string, second: string): boolean {
  if (first === second || first === '' || second === '') return first === second;
  const others = second.split(':');
  return first
    .split(':')
    .every((part, index) => part === '' || others[index] === '' || Number(part) === Number(others[index]));
}

/** Not a number if the stamp's maker could not see it. */
export function modifiedAt(stamp: string): number {
  return parseFloat(stamp.split(':')[2] ?? '');
}

export function changedAt(stamp: string): number {
  return parseFloat(stamp.split(':')[3] ?? '');
}

/** False while a further write could still leave the same stamp. */
export function isSettled(modified: number, changed: number, now = Date.now()): boolean {
  // Timestamps in whole hundredths suggest a file system that counts in seconds, or in FAT's pairs of them.
  const tick = modified % 10 === 0 && changed % 10 === 0 ? 2000 : 20;
  return Math.abs(now - changed) > tick && Math.abs(now - modified) > tick;
}

/** What a look at the file would have given at the time. */
export function infoFrom(stamp: string, time?: number): { size: number; stamp: string; isSettled: boolean } {
  const [size = NaN, , modified = 0, changed = 0] = stamp.split(':').map(Number);
  return { size, stamp, isSettled: isSettled(modified, changed, time) };
}
