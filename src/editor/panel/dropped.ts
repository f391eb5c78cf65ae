import { t } from '@vscode/l10n';
import type { Engine } from '../../engine/engine';
import { hashChunks, PIECE_LENGTH } from '../../engine/hashing';
import type { ToPanel } from '../../webview/messages';
import type { CardInput } from './card-item';

/**
 * Reads files that were dropped from outside the editor, which have no path. Their bytes stay in the webview, which
 * sends them on request.
 */
export class DroppedFiles {
  private readonly waiting = new Map<number, (bytes: Uint8Array | undefined) => void>();
  private lastRequest = 0;

  constructor(private readonly post: (message: ToPanel) => void) {}

  input(engine: Engine, { key, name, size }: { key: string; name: string; size: number }): CardInput {
    return {
      title: name,
      subtitle: t('dropped'),
      source: 'file',
      hash: (algorithms, { signal, onProgress }) =>
        hashChunks(engine, this.read(key, size), algorithms, {
          signal,
          length: size,
          onProgress: (bytesDone) => {
            onProgress(bytesDone / size);
          },
        }),
      lacks: (algorithms) => engine.lacks(algorithms),
      observe: () => Promise.resolve({ size }),
    };
  }

  receive(request: number, bytes: Uint8Array | undefined): void {
    this.waiting.get(request)?.(bytes);
    this.waiting.delete(request);
  }

  /** Fails all the pending reads. Call it when the webview has gone, since the files go with it. */
  abandon(): void {
    for (const request of this.waiting.keys()) this.receive(request, undefined);
  }

  private async *read(key: string, size: number): AsyncGenerator<Uint8Array> {
    // Request even an empty file, because a folder looks like an empty file until it is read.
    for (let start = 0; start === 0 || start < size; start += PIECE_LENGTH) {
      const request = ++this.lastRequest;
      const bytes = await new Promise<Uint8Array | undefined>((resolve) => {
        this.waiting.set(request, resolve);
        this.post({ type: 'readDropped', request, key, start, length: PIECE_LENGTH });
      });
      if (bytes?.length !== Math.min(PIECE_LENGTH, size - start))
        throw new Error(t('This item cannot be read. It is a folder, or it has changed since you dropped it.'));
      yield bytes;
    }
  }
}
