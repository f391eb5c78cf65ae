import { send } from './host';
import type { ToPanel } from './messages';

/** Files from outside the editor come without a path, so the extension asks for their bytes piece by piece. */
const dropped = new Map<string, File>();

export function acceptDrop(data: DataTransfer): void {
  const uriList = data.getData('application/vnd.code.uri-list') || data.getData('text/uri-list');
  if (data.files.length === 0) {
    if (uriList) send({ type: 'dropUris', uriList });
    return;
  }
  const files = [...data.files].map((file) => {
    const key = crypto.randomUUID();
    dropped.set(key, file);
    return { key, name: file.name, size: file.size };
  });
  send({ type: 'dropFiles', files });
}

export async function answerRead({
  request,
  key,
  start,
  length,
}: Extract<ToPanel, { type: 'readDropped' }>): Promise<void> {
  // The browser refuses a folder, and a file that has changed since the drop.
  const buffer = await dropped
    .get(key)
    ?.slice(start, start + length)
    .arrayBuffer()
    .catch(() => undefined);
  send({ type: 'droppedBytes', request, ...(buffer && { bytes: new Uint8Array(buffer) }) });
}
