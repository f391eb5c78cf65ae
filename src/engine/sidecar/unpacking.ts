import { t } from '@vscode/l10n';
import { toHex } from '../../digests/bytes';
import type { ReadError, HashResult } from '../results';
import type { ArchiveEngine, ContentOptions } from '../unpacking';
import type * as wire from '../wire';
import type { Session } from './session';

const FIRST_REVISION = 3;

/** Returns an error if the sidecar is too old to unpack files. The `sidecar.path` setting can choose such a sidecar. */
export function whyCannotUnpack({ capabilities: { revision = 0 } }: Session): ReadError | undefined {
  if (revision >= FIRST_REVISION) return undefined;
  return { code: 'unsupportedArchive', message: t('This version of the native engine is too old to unpack files.') };
}

export async function hashContents(
  session: Session,
  paths: readonly string[],
  algorithms: readonly string[],
  { signal, onProgress, before, after, budget }: ContentOptions = {},
): Promise<HashResult[]> {
  const error = whyCannotUnpack(session);
  if (error) return paths.map((path) => ({ path, error }));
  const params = { paths, algorithms, before: before && toHex(before), after: after && toHex(after), budget };
  const reported = new Map<number, number>();
  const report = (active: wire.ActiveFile[]): void => {
    for (const { index, bytesDone, size } of active) {
      if (reported.get(index) !== bytesDone) onProgress?.(index, bytesDone, size);
      reported.set(index, bytesDone);
    }
  };
  const options = { signal, onProgress: onProgress && report };
  const { files } = await session.request<wire.HashFilesResult, wire.ActiveFile[]>('hashContents', params, options);
  if (files.length !== paths.length) throw new Error(t('The native engine did not return a result for every file.'));
  return files;
}

export function archiveEngineOf(session: Session): ArchiveEngine {
  return {
    async scan(path, algorithms, { signal, parameters, onProgress } = {}) {
      const early: wire.ArchiveMember[] = [];
      const report = ({ bytesDone, size, members }: wire.ScanProgress): void => {
        early.push(...members);
        if (size > 0) onProgress?.(bytesDone / size);
      };
      const params = { path, algorithms, parameters };
      const options = { signal, onProgress: report };
      const archive = await session.request<wire.ScannedArchive, wire.ScanProgress>('scanArchive', params, options);
      return { ...archive, members: early.concat(archive.members) };
    },
    async *read(path, ranges, { signal } = {}) {
      const handle = await session.request<wire.MembersHandle>('openMembers', { path, ranges });
      try {
        for (;;) {
          const pieces = await session.request<wire.MemberPiece[]>('readMembers', handle, { signal });
          if (pieces.length === 0) return;
          for (const { index, base64 } of pieces) yield { index, bytes: Buffer.from(base64, 'base64') };
        }
      } finally {
        await session.request('closeMembers', handle).catch(() => undefined);
      }
    },
  };
}
