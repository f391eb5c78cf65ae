import { send } from './host';
import type { ToPanel } from './messages';

/**
 * The dropped files, by key. Files from outside the editor have no path, so the extension requests their bytes in
 * chunks.
 */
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

export async function handleReadRequest({
  request,
  key,
  start,
  length,
}: Extract<ToPanel, { type: 'readDropped' }>): Promise<void> {
  // The browser fails to read a folder, or a file that has changed since it was dropped.
  const buffer = await dropped
    .get(key)
    ?.slice(start, start + length)
    .arrayBuffer()
    .catch(() => undefined);
  send({ type: 'droppedBytes', request, ...(buffer && { bytes: new Uint8Array(buffer) }) });
}
