import { escapeRawName } from './raw-names';

/** Makes Excel read the file as UTF-8. */
export const CSV_START = '\ufeff';

export function csvLine(cells: readonly (string | undefined)[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

/**
 * Quotes a cell. A cell that looks like a formula also gets an apostrophe, because quotes alone do not stop a
 * spreadsheet from running it.
 */
function csvCell(text = ''): string {
  const guarded = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text;
  return `"${escapeRawName(guarded).replaceAll('"', '""')}"`;
}
