import type { TextSpan } from '../../entry';

const MAX_COLUMNS = 256;

export interface Cell extends TextSpan {
  readonly text: string;
  readonly isQuoted: boolean;
}

/**
 * Splits a row into cells. A CSV library would give only the values, but quick fixes and links need their positions.
 */
export function splitCells(line: string, at: number, separator: string): Cell[] {
  const cells: Cell[] = [];
  const quotes = / *"((?:[^"]|"")*)"/dy;
  for (let from = 0; from <= line.length;) {
    quotes.lastIndex = from;
    const quoted = quotes.exec(line);
    const next = cells.length < MAX_COLUMNS ? line.indexOf(separator, from + (quoted?.[0].length ?? 0)) : -1;
    const to = next < 0 ? line.length : next;
    const isQuoted = quoted !== null && line.slice(from + quoted[0].length, to).trim() === '';
    const [start, end] = (isQuoted ? quoted.indices?.[1] : undefined) ?? trimmed(line, from, to);
    cells.push({ line: at, start, end, text: line.slice(start, end), isQuoted });
    from = to + 1;
  }
  return cells;
}

/** Splits a cell that contains several values, as in the reports of DNA sequence archives. */
export function splitValues(cell: Cell): Cell[] {
  return splitCells(cell.text, cell.line, cell.text.includes(';') ? ';' : ',').map((value) => ({
    ...value,
    start: cell.start + value.start,
    end: cell.start + value.end,
  }));
}

function trimmed(line: string, from: number, to: number): [number, number] {
  const text = line.slice(from, to);
  const start = to - text.trimStart().length;
  return [start, start + text.trim().length];
}
