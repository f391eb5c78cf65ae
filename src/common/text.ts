import { t } from '@vscode/l10n';
import { unique } from './collections';
import { spellRawName } from './raw-names';

/** Spells out the characters that could move a cursor or reorder the text around a name, and what is no character. */
export function visible(text: string): string {
  if (isVisible(text)) return text;
  return spellRawName(text).replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const named = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[character];
    return named ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** True of plain ASCII, which `visible` leaves as it is. */
export function isVisible(text: string): boolean {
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

/** The order of the texts' UTF-8 bytes, which is not the order of their UTF-16 units. */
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

/** Also keeps `$(icon)` and bare addresses from being read as such. */
export function escapeMarkdown(text: string): string {
  return visible(text).replace(/[!-,/:-@[-`{-~]|(?<=www)\./g, '\\$&');
}

export function joinNotes(...notes: (string | undefined)[]): string | undefined {
  return notes.filter(Boolean).join(' ') || undefined;
}

/** A regular expression takes quadratic time over a long run of blanks that does not end the line. */
export function withoutTrailingBlanks(line: string): string {
  let end = line.length;
  while (line[end - 1] === ' ' || line[end - 1] === '\t') end--;
  return line.slice(0, end);
}
