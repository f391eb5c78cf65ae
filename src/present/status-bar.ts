// The status bar's state for a file, and the text that it shows for each state.
import { t } from '@vscode/l10n';
import { escapeMarkdown } from '../common/text';
import type { FileState } from '../engine/results';
import { findingOf, type FileView } from './file';
import { statusWords } from './summary';
import type { SignatureResult } from '../signatures/signature';
import { signatureFailureReason } from '../signatures/describe';
import { viewOfSignature } from './signature';

export type StatusBarState =
  | { readonly kind: 'waiting'; readonly reason: string }
  | { readonly kind: 'hashing'; readonly percent?: number }
  | { readonly kind: 'failed'; readonly reason: string }
  | {
      readonly kind: 'done';
      readonly digest: string;
      readonly dependencies: readonly FileState[];
      /** The verification result, if a checksum file or a signature beside the file covers it. */
      readonly check?: FileView | undefined;
      /** Why the check could not be finished. */
      readonly failure?: string | undefined;
      /** The file's own signature, if the file is a signed checksum file. */
      readonly signature?: SignatureResult | undefined;
    };

export function isOutOfDate(state: StatusBarState | undefined): state is StatusBarState & { kind: 'done' } {
  return state?.kind === 'done' && state.dependencies.some(({ isCurrent }) => !isCurrent);
}

export function showsError(state: StatusBarState): boolean {
  if (state.kind !== 'done' || isOutOfDate(state)) return false;
  return state.check?.verdict === 'failed' || signatureProblemOf(state) !== undefined;
}

export function viewOfStatusBar(
  state: StatusBarState,
  label: string,
  isUnsaved: boolean,
): { icon: string; text: string; lines: string[] } {
  switch (state.kind) {
    case 'waiting':
      return {
        icon: 'symbol-numeric',
        text: t('{0}: click to hash', label),
        lines: [escapeMarkdown(state.reason)],
      };
    case 'hashing':
      return {
        icon: 'symbol-numeric',
        text: `${label} ${state.percent === undefined ? '…' : `${state.percent}%`}`,
        lines: [],
      };
    case 'failed':
      return { icon: 'warning', text: t('{0}: no hash', label), lines: [escapeMarkdown(state.reason)] };
    case 'done': {
      const { digest, check, dependencies } = state;
      if (dependencies.some(({ isCurrent }) => !isCurrent)) {
        const text = check ? t('changed since it was checked') : `${label} …`;
        return { icon: 'sync', text, lines: [t('Click to check again.')] };
      }
      // Show the end of a CID, because its start is the same for every file.
      const text = `${label} ${label.startsWith('CID') ? `…${digest.slice(-8)}` : digest.slice(0, 8)}`;
      const fault = check?.row?.status === 'mismatch' ? undefined : signatureProblemOf(state);
      if (state.failure !== undefined) {
        const lines = [`\`${digest}\``, escapeMarkdown(state.failure), t('Click to copy.')];
        return { icon: 'warning', text: `${text} ${t('not checked')}`, lines };
      }
      const [icon, word, sentence] = check ? describeCheck(check) : ['symbol-numeric'];
      const lines = [
        check ? [sentence ?? [], check.notes].flat().join(' ') : [],
        signatureLines(state.signature, isUnsaved),
        signatureLines(check?.signature, isUnsaved && check?.decidedBy === 'signature'),
      ];
      return {
        icon: fault === undefined ? icon : 'error',
        text: [text, fault ?? word ?? []].flat().join(' '),
        lines: [`\`${digest}\``, ...lines.flat().filter(Boolean).map(escapeMarkdown), t('Click to copy.')],
      };
    }
  }
}

function signatureProblemOf({ signature, check }: StatusBarState & { kind: 'done' }): string | undefined {
  return signatureFailureReason(signature) ?? signatureFailureReason(check?.signature);
}

function describeCheck(view: FileView): [icon: string, word: string, sentence?: string] {
  const { verdict, decidedBy } = view;
  if (decidedBy === 'signature')
    return verdict === 'ok' ? ['verified-filled', t('signed')] : ['warning', t('not checked')];
  const { status, sentence } = findingOf(view);
  const signature = status === 'ok' ? viewOfSignature(view.signature) : undefined;
  // Say that the status is for the unpacked content, because the hash shown beside it is that of the compressed file.
  const word = view.row?.isUnpacked ? t('· unpacked content: {0}', statusWords(status)) : statusWords(status);
  if (signature?.effect === 'trusted' || signature?.effect === 'unconfirmed') return [signature.icon, word, sentence];
  return [{ ok: 'pass-filled', mismatch: 'error', refused: 'warning' }[status], word, sentence];
}

function signatureLines(signature: SignatureResult | undefined, isUnsaved: boolean): string[] {
  const view = viewOfSignature(signature);
  if (!view) return [];
  const edited = isUnsaved && view.effect === 'trusted' ? t('The signature does not cover the unsaved changes.') : [];
  return [`${signature?.subject ?? ''}: ${view.headline}.`, edited, view.advice ?? []].flat();
}
