import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { isCancellation, messageOf } from '../common/errors';
import { escapeControls } from '../common/text';

/**
 * Makes text safe for notifications and prompts, which turn `[text](command:…)` into a link and have no way to escape
 * it.
 */
export function escapeNotification(text: string): string {
  return escapeControls(text).replaceAll('](', ']\u200b(');
}

/** Makes text safe for labels, which turn `$(name)` into an icon. */
export function escapeLabel(text: string): string {
  return escapeControls(text).replace(/\$\((?=[\w~-]+\))/g, '\\$(');
}

/** A notification's button. */
export interface NotificationAction {
  readonly title: string;
  run(): void;
}

export function showInfo(message: string, action?: NotificationAction): void {
  void vscode.window
    .showInformationMessage(escapeNotification(message), ...buttonFor(action))
    .then((chosen) => chosen && action?.run());
}

export function showWarning(message: string, action?: NotificationAction): void {
  void vscode.window
    .showWarningMessage(escapeNotification(message), ...buttonFor(action))
    .then((chosen) => chosen && action?.run());
}

function buttonFor(action: NotificationAction | undefined): string[] {
  return action ? [escapeControls(action.title)] : [];
}

export function showError(message: string): void {
  void vscode.window.showErrorMessage(escapeNotification(message));
}

export function reportFailure(error: unknown): void {
  if (!isCancellation(error)) showError(messageOf(error));
}

/** Reports the failure of work that is not awaited. */
export function inBackground(work: PromiseLike<unknown>): void {
  work.then(undefined, reportFailure);
}

/** Ends a command without a message, because the user cancelled it. */
export function cancelCommand(): never {
  throw new DOMException('Cancelled', 'AbortError');
}

/** Asks for confirmation, and cancels the command unless the user presses the button. */
export async function confirm(question: string, button: string, detail?: string): Promise<void> {
  const options = { modal: true, ...(detail !== undefined && { detail: escapeControls(detail) }) };
  if (!(await vscode.window.showWarningMessage(escapeNotification(question), options, button))) cancelCommand();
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

export interface ProgressContext {
  readonly signal: AbortSignal;
  readonly onProgress: (fraction: number) => void;
}

/** Runs work while showing a notification with a progress bar and a Cancel button. */
export async function withProgress<T>(title: string, run: (work: ProgressContext) => Promise<T>): Promise<T> {
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: escapeNotification(title), cancellable: true },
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
