import { spellRawName } from './raw-names';

/** Makes Excel read the file as UTF-8. */
export const CSV_START = '\ufeff';

export function csvLine(cells: readonly (string | undefined)[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

/** Quoting does not stop a spreadsheet from running a cell that looks like a formula; an apostrophe does. */
function csvCell(text = ''): string {
  const guarded = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text;
  return `"${spellRawName(guarded).replaceAll('"', '""')}"`;
}
