import { t } from '@vscode/l10n';
import { unique } from './collections';
import { escapeRawName } from './raw-names';

/** Escapes control characters, lone surrogates, and characters that could reorder the text around a name. */
export function escapeControls(text: string): string {
  if (isPrintableAscii(text)) return text;
  return escapeRawName(text).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** Checks whether the text is printable ASCII, which `escapeControls` leaves unchanged. */
export function isPrintableAscii(text: string): boolean {
  return !/[^ -~]/.test(text);
}

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  if (power === 0) return bytes === 1 ? t('1 byte') : t('{0} bytes', Math.round(bytes));
  const amount = bytes / 1024 ** power;
  return `${amount.toFixed(amount < 100 ? 1 : 0)} ${'KMGT'.charAt(power - 1)}iB`;
}

export function formatCount(count: number): string {
  // `toLocaleString` would load the locale data, which takes longer than a small check.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function firstFew(all: readonly string[], most = 5): string {
  const names = unique(all);
  const shown = names.slice(0, most).join(', ');
  return names.length > most ? t('{0} and {1} more', shown, formatCount(names.length - most)) : shown;
}

/** Compares two strings by their UTF-8 bytes. That order differs from the order of their UTF-16 code units. */
export function compareUtf8(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let index = 0; index < shared; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) return (a.codePointAt(index) ?? 0) - (b.codePointAt(index) ?? 0);
  }
  return a.length - b.length;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Escapes Markdown. It also stops `$(icon)` from becoming an icon, and a bare URL from becoming a link. */
export function escapeMarkdown(text: string): string {
  return escapeControls(text).replace(/[!-,/:-@[-`{-~]|(?<=www)\./g, '\\$&');
}

export function joinNotes(...notes: (string | undefined)[]): string | undefined {
  return notes.filter(Boolean).join(' ') || undefined;
}

/**
 * Removes trailing spaces and tabs. A regular expression would take quadratic time on a long run of them inside the
 * line.
 */
export function withoutTrailingWhitespace(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}
