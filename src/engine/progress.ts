import type { HashOptions } from './engine';

/** What opening a file costs, in the bytes that could be hashed meanwhile. */
const FILE_WEIGHT = 16 << 10;

export function weightOf(bytes: number, files: number): number {
  return bytes + files * FILE_WEIGHT;
}

/** Turns an engine's reports on single files into the share of the whole job that is done. */
export function byteProgress(
  files: readonly { readonly size: number }[],
  report: ((fraction: number) => void) | undefined,
): Pick<HashOptions, 'onFile' | 'onProgress'> {
  if (!report) return {};
  const total = files.reduce((sum, { size }) => sum + weightOf(size, 1), 0);
  const counted = new Map<number, number>();
  let done = 0;
  const advance = (index: number, bytes: number): void => {
    done += bytes - (counted.get(index) ?? 0);
    report(Math.min(1, done / total));
  };
  return {
    onProgress(index, bytesDone) {
      advance(index, bytesDone);
      counted.set(index, bytesDone);
    },
    onFile(index) {
      advance(index, weightOf(files[index]?.size ?? 0, 1));
      counted.delete(index);
    },
  };
}
