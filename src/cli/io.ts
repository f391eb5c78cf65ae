import { UsageError } from '../common/errors';
import { ioFromChoices, type IoOverrides } from '../engine/sidecar/io';

/** The command line's stand-in for the editor's two settings. */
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
