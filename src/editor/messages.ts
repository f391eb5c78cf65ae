import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isCancellation, messageOf } from '../common/errors';
import { visible } from '../common/text';

/**
 * Makes text safe for notifications and prompts, which turn `[text](command:…)` into a link and have no way to escape
 * it.
 */
export function inert(text: string): string {
  return visible(text).replaceAll('](', ']\u200b(');
}

/** Makes text safe for labels, which turn `$(name)` into an icon. */
export function inertLabel(text: string): string {
  return visible(text).replace(/\$\((?=[\w~-]+\))/g, '\\$(');
}

/** A notification's button. */
export interface Action {
  readonly title: string;
  run(): void;
}

export function inform(message: string, action?: Action): void {
  void vscode.window
    .showInformationMessage(inert(message), ...buttonFor(action))
    .then((chosen) => chosen && action?.run());
}

export function warn(message: string, action?: Action): void {
  void vscode.window.showWarningMessage(inert(message), ...buttonFor(action)).then((chosen) => chosen && action?.run());
}

function buttonFor(action: Action | undefined): string[] {
  return action ? [visible(action.title)] : [];
}

export function alarm(message: string): void {
  void vscode.window.showErrorMessage(inert(message));
}

export function reportFailure(error: unknown): void {
  if (!isCancellation(error)) alarm(messageOf(error));
}

/** Reports the failure of work that is not awaited. */
export function inBackground(work: PromiseLike<unknown>): void {
  work.then(undefined, reportFailure);
}

/** Ends a command without a message, because the user cancelled it. */
export function backOut(): never {
  throw new DOMException('Cancelled', 'AbortError');
}

/** Asks for confirmation, and cancels the command unless the user presses the button. */
export async function confirm(question: string, button: string, detail?: string): Promise<void> {
  const options = { modal: true, ...(detail !== undefined && { detail: visible(detail) }) };
  if (!(await vscode.window.showWarningMessage(inert(question), options, button))) backOut();
}

export async function confirmReplacing(names: readonly string[]): Promise<void> {
  const [first] = names;
  if (first === undefined) return;
  const question =
    names.length === 1
      ? t('{0} already exists. Replace it?', first)
      : t('{0} and {1} more already exist. Replace them?', first, names.length - 1);
  await confirm(question, t('Replace'));
}

export interface Work {
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

/** Runs work while showing a notification with a progress bar and a Cancel button. */
export async function withProgress<T>(title: string, run: (work: Work) => Promise<T>): Promise<T> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: inert(title), cancellable: true },
    (progress, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => {
        controller.abort();
      });
      let shown = 0;
      const onProgress = (fraction: number): void => {
        const increment = Math.floor(fraction * 100) - shown;
        if (increment <= 0) return;
        shown += increment;
        progress.report({ increment });
      };
      return run({ signal: controller.signal, onProgress });
    },
  );
}
