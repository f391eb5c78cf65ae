import { groupBy } from '../../common/collections';
import type { FreeFormResult } from './free-form';
import type { Entry } from './entry';
import { withEntries } from './merging';
import type { ChecksumText } from './checksum-text';
import type { KnownFormatsResult } from './known-formats';

/**
 * Chooses between the two interpretations of each suspicious line. The tool format's interpretation is restored if the
 * free-form reader found no entry or took another entry's file, or if the name is plausible and the other lines are
 * clearly a tool's output.
 */
export function resolveSuspiciousLines(
  checksumText: ChecksumText,
  tools: KnownFormatsResult,
  freeForm: FreeFormResult,
): [KnownFormatsResult, FreeFormResult] {
  if (tools.suspicious.length === 0) return [tools, freeForm];
  const restoredEntries: Entry[] = [];
  const formats = new Set(tools.formats);
  const key = ({ name, algorithm }: Entry): string => `${algorithm.length} ${name}`;
  const keys = new Set(freeForm.entries.map(key));
  const entriesByKey = groupBy([...tools.entries.filter((entry) => keys.has(key(entry))), ...freeForm.entries], key);
  const byLine = groupBy(freeForm.entries, ({ firstLine }) => firstLine);
  const restored = new Set<number | undefined>();
  const isToolsOutput = !tools.isMarkdown && tools.entries.length > 0;
  for (const { entries, format, isLikely, isPossible } of tools.suspicious) {
    const line = entries[0]?.firstLine ?? 0;
    const [own] = byLine.get(line) ?? [];
    const isTaken =
      own &&
      own.extras?.address === undefined &&
      !tools.isMarkdown &&
      entriesByKey.get(key(own))?.some(({ firstLine }) => firstLine !== line);
    if (!isTaken && !(own ? isLikely && isToolsOutput : isPossible && !tools.isMarkdown)) continue;
    restored.add(line);
    restoredEntries.push(
      ...entries.map((entry) => (own ? { ...entry, extras: { ...entry.extras, mayMean: [own.name] } } : entry)),
    );
    formats.add(format);
  }
  const rest = {
    entries: freeForm.entries.filter(({ firstLine }) => !restored.has(firstLine)),
    problems: freeForm.problems.filter(({ line }) => !restored.has(line)),
    prose: freeForm.prose.filter(({ at }) => !restored.has(at)),
  };
  return [{ ...tools, entries: withEntries(tools.entries, restoredEntries, checksumText.lines), formats }, rest];
}
