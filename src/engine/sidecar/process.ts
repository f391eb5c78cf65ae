import type { ChildProcess } from 'node:child_process';
import { accessSync, chmodSync, constants, existsSync } from 'node:fs';
import path from 'node:path';
import { t } from '@vscode/l10n';
import { execa } from 'execa';
import { messageOf } from '../../common/errors';

export interface SidecarProcess {
  readonly child: ChildProcess;
  /** Resolves with what became of it. */
  readonly ended: Promise<string>;
}

/** No retry can help. */
export class NoSidecarError extends Error {}

export function bundledSidecar(distFolder: string): string {
  return path.join(distFolder, 'bin', process.platform === 'win32' ? 'hashwright-sidecar.exe' : 'hashwright-sidecar');
}

export function spawnSidecar(binary: string): SidecarProcess {
  if (!existsSync(binary)) throw new NoSidecarError(t('There is no sidecar at {0}.', binary));
  restoreExecutableBit(binary);
  // It exits by itself when its input closes, so it needs none of execa's exit hooks.
  const subprocess = execa(binary, [], { buffer: false, reject: false, cleanup: false, windowsHide: true });
  let lastWords = '';
  subprocess.stderr.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(-300)));
  const ended = subprocess.then(({ signal, exitCode, code }) =>
    [signal ?? code ?? t('exit code {0}', exitCode ?? '?'), lastWords.trim()].filter(Boolean).join(': '),
  );
  return { child: subprocess, ended };
}

/** A package made on Windows loses it. */
function restoreExecutableBit(binary: string): void {
  try {
    accessSync(binary, constants.X_OK);
  } catch {
    try {
      chmodSync(binary, 0o755);
    } catch (error) {
      throw new NoSidecarError(t('The sidecar is not executable: {0}', messageOf(error)));
    }
  }
}
