import { formatCount } from '../common/text';
import { printToStderr } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

export class InterruptedError extends Error {}

/**
 * Runs `work` and aborts it on a signal such as SIGINT, so that it can save its progress before the program exits. A
 * second signal exits immediately.
 */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  for (const name of SIGNALS) process.once(name, abort);
  try {
    return await work(controller.signal);
  } catch (error) {
    if (controller.signal.aborted)
      throw new InterruptedError(
        'Interrupted. No checksum file was left half written. Run the same command again to resume.',
      );
    throw error;
  } finally {
    for (const name of SIGNALS) process.off(name, abort);
  }
}

export function reportResumed(count: number): void {
  if (count > 0)
    printToStderr(`Resumed an interrupted run. Files that did not need to be read again: ${formatCount(count)}.`);
}
