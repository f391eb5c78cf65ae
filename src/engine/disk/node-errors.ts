import { t } from '@vscode/l10n';
import { messageOf } from '../../common/errors';
import type { ReadErrorCode } from '../results';
import { DiskError, diskError } from './disk';

const CODES: Partial<Record<string, ReadErrorCode>> = {
  ENOENT: 'notFound',
  ENOTDIR: 'notFound',
  ENAMETOOLONG: 'invalidName',
  EACCES: 'permissionDenied',
  EPERM: 'permissionDenied',
  EISDIR: 'isDirectory',
};

export function systemCodeOf(error: unknown): string | undefined {
  const { code } = error as { code?: unknown };
  return typeof code === 'string' && !(error instanceof DiskError) ? code : undefined;
}

export function rethrow(error: unknown): never {
  const code = systemCodeOf(error);
  // An error without a system code came from the content being written, such as a cancellation.
  if (code === undefined) throw error;
  if (code === 'ELOOP') throw diskError('io', t('Too many levels of symbolic links.'));
  throw diskError(CODES[code] ?? 'io', code === 'ENOSPC' ? t('The disk is full.') : messageOf(error));
}
