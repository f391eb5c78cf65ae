export const ROUNDS = Number(process.env.HASHWRIGHT_BENCH_ROUNDS ?? 7);

export async function timed(work: () => unknown) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function median(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The contenders take turns, so that a slow spell of the machine falls on all alike. */
export async function race(contenders: (() => unknown)[], rounds = ROUNDS, beforeEach = () => {}) {
  const times = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, work] of contenders.entries()) {
      beforeEach();
      times[index].push(await timed(work));
    }
  }
  return times.map(median);
}

export const ms = (time: number) => `${time < 20 ? time.toFixed(1) : Math.round(time).toLocaleString('en')} ms`;

export function row(...cells: unknown[]) {
  console.log(`| ${cells.join(' | ')} |`);
}

export function header(...cells: string[]) {
  row(...cells);
  row(...cells.map(() => '---'));
}
