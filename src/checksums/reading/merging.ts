// Builds a new entry table from another, without creating an object for each line of a run.
import { EntryTable } from './entry-table';
import type { Lines } from './lines';
import type { Entry } from './entry';

/** Returns a table with entries added from other lines of the same text, keeping line order. */
export function withEntries(table: EntryTable, added: readonly Entry[], lines: Lines): EntryTable {
  if (added.length === 0) return table;
  const merged = new EntryTable(lines);
  const waiting = added.toSorted((a, b) => a.digestSpan.line - b.digestSpan.line).reverse();
  const addAbove = (line: number): void => {
    for (let entry = waiting.at(-1); entry && entry.digestSpan.line < line; entry = waiting.at(-1)) {
      merged.push({ entry });
      waiting.pop();
    }
  };
  for (const segment of table.segments()) {
    addAbove(segment.entry.digestSpan.line);
    merged.push(segment);
  }
  addAbove(Infinity);
  return merged;
}

/**
 * Applies `change` to each entry that is not in a run, and drops those for which it returns `undefined`. Entries in a
 * run always have an explicit name, no extras and no signature.
 */
export function withChanges(table: EntryTable, change: (entry: Entry) => Entry | undefined, lines: Lines): EntryTable {
  const changed = new EntryTable(lines);
  for (const segment of table.segments()) {
    const entry = segment.run ? undefined : change(segment.entry);
    if (segment.run) changed.push(segment);
    else if (entry) changed.push({ entry });
  }
  return changed;
}
