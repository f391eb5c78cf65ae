import { UsageError } from '../common/errors';
import { ioFromChoices, type IoOverrides } from '../engine/sidecar/io';

/** Reads the I/O overrides from environment variables, which correspond to two of the editor's settings. */
export function ioOverrides(): IoOverrides {
  return ioFromChoices(
    choice('HASHWRIGHT_MAPPING', ['always', 'never']),
    choice('HASHWRIGHT_READERS', ['parallel', 'sequential']),
  );
}

function choice(variable: string, values: string[]): string {
  const value = process.env[variable] ?? 'auto';
  if (value !== 'auto' && !values.includes(value))
    throw new UsageError(`${variable} must be auto, ${values.join(' or ')}`);
  return value;
}

let threads: number | undefined;

/** Sets the maximum number of hashing threads. `undefined` uses all cores. */
export function limitThreads(count: number | undefined): void {
  if (count !== undefined && count < 1) throw new UsageError('--threads must be 1 or more');
  threads = count;
}

export function threadLimit(): number | undefined {
  return threads;
}
