import { t } from '@vscode/l10n';
import type * as vscode from 'vscode';
import { isCancellation, messageOf } from '../../common/errors';
import type { Item, ToPanel } from '../../webview/messages';
import type { Work } from '../messages';
import { Timer } from '../timer';

/** What an item needs of the panel. */
export interface Outlet {
  post(message: ToPanel): void;
  /** Something worth keeping has changed. */
  save(): void;
}

export function newItem(title: string, subtitle: string): Omit<Item, 'kind'> {
  return {
    id: `item-${crypto.randomUUID()}`,
    title,
    subtitle,
    phase: 'running',
    fraction: 0,
    notes: [],
    isCollapsed: false,
    canRerun: false,
  };
}

/** One thing in the panel, and the work that fills it. */
export class PanelItem<State extends Item = Item> implements vscode.Disposable {
  /** The file or folder that it is about. */
  uri: vscode.Uri | undefined;
  private work = new AbortController();
  private isDisposed = false;
  private readonly progress = new Timer(() => {
    this.publish();
  });

  constructor(
    public state: State,
    protected readonly outlet: Outlet,
  ) {}

  get isKept(): boolean {
    return this.state.phase === 'done';
  }

  change(part: Partial<State>): void {
    this.state = { ...this.state, ...part };
    this.publish();
    this.outlet.save();
  }

  /** Ends any earlier work. A failure shows in the item, and the result is then nothing. */
  async run<T>(job: (work: Work) => Promise<T>): Promise<T | undefined> {
    this.work.abort();
    const work = (this.work = new AbortController());
    const change = (part: Partial<Item>): void => {
      if (work === this.work) this.change(part as Partial<State>);
    };
    const onProgress = (fraction: number): void => {
      if (work.signal.aborted) return;
      (this.state as { fraction: number }).fraction = fraction;
      this.progress.throttle(80);
    };
    change({ phase: 'running', fraction: 0, ...(this.state.phase !== 'done' && { banner: undefined }) });
    try {
      const result = await job({ signal: work.signal, onProgress });
      work.signal.throwIfAborted();
      change({ phase: 'done', fraction: 1 });
      return result;
    } catch (error) {
      const isCancelled = work.signal.aborted || isCancellation(error);
      change(
        isCancelled
          ? { phase: 'cancelled', banner: { tone: 'warning', text: t('Cancelled before the end.') } }
          : { phase: 'failed', banner: { tone: 'warning', text: messageOf(error) } },
      );
      return undefined;
    }
  }

  cancel(): void {
    this.work.abort();
  }

  /** Sends what a webview that has just loaded lacks, beyond the state. */
  replay(): void {
    // Only tables have more.
  }

  dispose(): void {
    this.isDisposed = true;
    this.work.abort();
    this.progress.dispose();
  }

  private publish(): void {
    if (!this.isDisposed) this.outlet.post({ type: 'put', item: this.state });
  }
}
