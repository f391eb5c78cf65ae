import { spawn, type ChildProcess } from 'node:child_process';
import { accessSync, chmodSync, constants, existsSync } from 'node:fs';
import type { Socket } from 'node:net';
import path from 'node:path';
import { t } from '@vscode/l10n';
import { messageOf } from '../../common/errors';
import type { Descriptors } from '../wire';

export interface SidecarProcess {
  readonly child: ChildProcess;
  /** The file descriptors that the sidecar inherited, besides its standard streams. */
  readonly descriptors: Descriptors;
  /** Our end of the channel for raw bytes. */
  readonly channel: Socket | undefined;
  /** Resolves when the process ends, with the reason. */
  readonly ended: Promise<string>;
}

/** The sidecar cannot be started, and retrying will not help. */
export class NoSidecarError extends Error {}

export function bundledSidecar(distFolder: string): string {
  return path.join(distFolder, 'bin', process.platform === 'win32' ? 'hashwright-sidecar.exe' : 'hashwright-sidecar');
}

/** Starts the sidecar. With `sharesInput`, it inherits this process's standard input. */
export function spawnSidecar(binary: string, sharesInput = false): SidecarProcess {
  if (!existsSync(binary)) throw new NoSidecarError(t('The native engine was not found at {0}.', binary));
  restoreExecutableBit(binary);
  // This does not use execa, which takes longer to load than the sidecar takes to start and hash a file.
  const child = spawn(binary, [], {
    windowsHide: true,
    stdio: ['pipe', 'pipe', 'pipe', 'pipe', ...(sharesInput ? [0] : [])],
  });
  const channel = (child.stdio as unknown[] | undefined)?.[3] as Socket | undefined;
  let lastErrorOutput = '';
  child.stderr?.on('data', (chunk: Buffer) => (lastErrorOutput = (lastErrorOutput + chunk.toString()).slice(-300)));
  // A write to a dead sidecar fails its own request, and `ended` says why.
  for (const pipe of [child.stdin, channel]) pipe?.on('error', () => undefined);
  const cause = new Promise<string>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (code, signal) => resolve(signal ?? t('exit code {0}', code ?? '?')));
  });
  return {
    child,
    channel,
    descriptors: { channel: 3, ...(sharesInput && { input: 4 }) },
    ended: cause.then((cause) => [cause, lastErrorOutput.trim()].filter(Boolean).join(': ')),
  };
}

/** Makes the binary executable. A package that was made on Windows loses that permission. */
function restoreExecutableBit(binary: string): void {
  try {
    accessSync(binary, constants.X_OK);
  } catch {
    try {
      chmodSync(binary, 0o755);
    } catch (error) {
      throw new NoSidecarError(t('The native engine is not executable: {0}', messageOf(error)));
    }
  }
}
