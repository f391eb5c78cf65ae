import type { HashFilesParams } from '../wire';

export type IoOverrides = Pick<HashFilesParams, 'map' | 'sequential'>;

/**
 * Converts the settings to request options. Any value other than `always`, `never`, `parallel` or `sequential` leaves
 * the choice to the sidecar.
 */
export function ioFromChoices(mapping: string, readers: string): IoOverrides {
  return {
    ...((mapping === 'always' || mapping === 'never') && { map: mapping === 'always' }),
    ...((readers === 'parallel' || readers === 'sequential') && { sequential: readers === 'sequential' }),
  };
}
