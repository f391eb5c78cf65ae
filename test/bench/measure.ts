import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

export const ROUNDS = Number(process.env.HASHWRIGHT_BENCH_ROUNDS ?? 7);

export async function timed(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** In ms, over all cores: the time that the host of this virtual machine has given to others. */
const stolen = () => 10 * Number(readFileSync('/proc/stat', 'utf8').split(/\s+/)[8]);

/**
 * The contenders take turns, so that a slow spell of the machine falls on all alike. A round of which other tenants took
 * over 2% is run again, up to as many times as there are rounds, and the least disturbed count.
 */
export async function race(contenders: (() => unknown)[], rounds = ROUNDS, beforeEach = () => {}) {
  const runs: { times: number[]; share: number }[] = [];
  while (runs.filter(({ share }) => share <= 0.02).length < rounds && runs.length < 2 * rounds) {
    const times: number[] = [];
    const before = stolen();
    for (const work of contenders) {
      beforeEach();
      times.push(await timed(work));
    }
    runs.push({ times, share: (stolen() - before) / availableParallelism() / times.reduce((sum, time) => sum + time) });
  }
  const calmest = runs.sort((a, b) => a.share - b.share).slice(0, rounds);
  if (calmest[rounds >> 1].share > 0.02) console.log('The next row was disturbed by other tenants.');
  return contenders.map((_, index) => median(calmest.map(({ times }) => times[index])));
}

/** Ours comes first in `times`. */
export function versus(work: string, peers: string[], [ours, ...theirs]: number[], target: number, ...more: string[]) {
  const best = Math.min(...theirs);
  const ratio = (best / ours).toFixed(2);
  const verdict = `${target}x${best / ours < target ? ', missed' : ''}`;
  row(work, ms(ours), `${ms(best)} (${peers[theirs.indexOf(best)]})`, `${ratio}x`, verdict, ...more);
}

export const ms = (time: number) => `${time < 20 ? time.toFixed(1) : Math.round(time).toLocaleString('en')} ms`;

export function row(...cells: unknown[]) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function header(...cells: string[]) {
  row(...cells);
  row(...cells.map(() => '---'));
}
