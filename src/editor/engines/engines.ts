import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { messageOf } from '../../common/errors';
import { deferredEngine } from '../../engine/deferred';
import type { Disk } from '../../engine/disk/disk';
import { diskEngine } from '../../engine/disk/disk-engine';
import type { Engine } from '../../engine/engine';
import { PortableEngine } from '../../engine/portable/portable-engine';
import type { SpawnWorker } from '../../engine/portable/protocol';
import { showInfo, showWarning } from '../messages';
import { onSettingChange } from '../settings';

export interface NativeEngine extends Engine, vscode.Disposable {
  /** Starts the sidecar. Rejects if it cannot run. */
  start(): Promise<unknown>;
}

/** The parts that differ between the desktop and the browser. */
export interface Platform {
  readonly localDisk?: Disk;
  readonly createNative?: (log: vscode.LogOutputChannel) => Promise<NativeEngine>;
  readonly spawnWorker: SpawnWorker;
}

/**
 * Provides the hashing engine. It uses the sidecar if that can run. Otherwise it falls back to the portable engine and
 * tells the user once.
 */
export class Engines implements vscode.Disposable {
  private native: Promise<NativeEngine> | undefined;
  private portable: PortableEngine | undefined;
  private hasFallenBack = false;
  private log: vscode.LogOutputChannel | undefined;
  private readonly subscription = onSettingChange('sidecar', () => {
    this.dropNative();
  });

  constructor(private readonly platform: Platform) {}

  for(disk: Disk): Engine {
    return deferredEngine(async () => {
      const native = await this.runningNative();
      if (native && disk === this.platform.localDisk) return native;
      return diskEngine(native ?? (this.portable ??= new PortableEngine(this.platform.spawnWorker)), disk);
    });
  }

  dispose(): void {
    this.dropNative();
    this.portable?.dispose();
    this.subscription.dispose();
    this.log?.dispose();
  }

  private async runningNative(): Promise<NativeEngine | undefined> {
    if (this.hasFallenBack) return undefined;
    const { createNative } = this.platform;
    if (!createNative) {
      this.hasFallenBack = true;
      showInfo(
        t(
          'Hashwright is using its portable engine, because a browser cannot run the native one. It is slower and lacks some algorithms.',
        ),
      );
      return undefined;
    }
    this.log ??= vscode.window.createOutputChannel('Hashwright', { log: true });
    const attempt = (this.native ??= createNative(this.log));
    try {
      const native = await attempt;
      await native.start();
      return native;
    } catch (error) {
      if (attempt !== this.native) return this.runningNative();
      this.fallBack(messageOf(error));
      return undefined;
    }
  }

  private fallBack(reason: string): void {
    if (this.hasFallenBack) return;
    this.hasFallenBack = true;
    this.log?.warn(reason);
    showWarning(t('Hashwright is using its portable engine, which is slower and lacks some algorithms. {0}', reason));
  }

  private dropNative(): void {
    this.native?.then(
      (engine) => {
        engine.dispose();
      },
      () => undefined,
    );
    this.native = undefined;
    this.hasFallenBack = false;
  }
}
