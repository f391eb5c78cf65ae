// Builds the results and views for integrity trees: a new tree, the damaged parts of a file, and a repair.
import { t } from '@vscode/l10n';
import { formatCount, formatSize } from '../../common/text';
import { commonFolder, relativeName, type PathRules } from '../../engine/disk/disk';
import type { Span } from '../../engine/trees';
import type { DamageReport } from '../../integrity/locate';
import type { Repair } from '../../integrity/repair';
import { subtractSpans, totalLength } from '../../integrity/spans';
import { shownHash } from './cells';
import { conclusionOf, type KindSpecificView } from './common';
import type { DamageMap, DisplayOptions, Freshness } from './result';
import type { DamageBody, SpanKind } from './view';

const BAR_STEPS = 400;
const MAX_LISTED_RANGES = 200;
const TONES = { intact: 'good', damaged: 'bad', treeDamaged: 'warning', unknown: 'warning' } as const;

type DamageFields = Pick<DamageMap, 'length' | 'good' | 'bad' | 'unknown' | 'canRepair' | 'conclusion' | 'notes'>;

export function resultOfDamage({
  verdict,
  good,
  bad,
  unknown,
  length,
  fileSize,
  findings,
}: DamageReport): DamageFields {
  const [text = '', ...notes] = findings;
  const canRepair = verdict === 'damaged' || verdict === 'unknown';
  const conclusion = { tone: TONES[verdict], text };
  return { length: Math.max(length, fileSize), good, bad, unknown, canRepair, conclusion, notes };
}

export function resultOfRepair(
  rules: PathRules,
  { isComplete, path, length, lacking, resumedBytes, sources }: Repair,
): DamageFields {
  // Copies usually have the same file name, so each is shown by its path relative to their common folder.
  const folder = commonFolder(
    rules,
    [path, ...sources.map((source) => source.path)].map((file) => rules.dirname(file)),
  );
  const notes = sources.map(
    ({ path, bytes, error }) => `${relativeName(rules, folder, path)}: ${error ?? t('{0} used', formatSize(bytes))}`,
  );
  if (resumedBytes > 0)
    notes.unshift(t('Resumed an earlier repair, which had already restored {0}.', formatSize(resumedBytes)));
  if (!isComplete) notes.push(t('The undamaged parts are saved in {0}.', rules.basename(path)));
  const text = isComplete
    ? t('Repaired: the new file matches the saved hash.')
    : t(
        'Incomplete: {0} of the file is damaged in every copy. To continue, repair it again with other copies.',
        formatSize(totalLength(lacking)),
      );
  return {
    length,
    good: subtractSpans([{ start: 0, end: length }], lacking),
    bad: lacking,
    unknown: [],
    canRepair: !isComplete,
    conclusion: { tone: isComplete ? 'good' : 'warning', text },
    notes,
  };
}

export function viewOfDamage(map: DamageMap, freshness: Freshness, { isUpperCase }: DisplayOptions): KindSpecificView {
  const { savedRoot, length, phase } = map;
  const root =
    savedRoot === undefined
      ? undefined
      : { algorithm: 'blake3', label: t('Saved hash (BLAKE3)'), text: shownHash('blake3', savedRoot, isUpperCase) };
  const isDrawn = length > 0 && !root && phase === 'done' && !freshness.isOutOfDate;
  return {
    icon: 'pulse',
    size: phase === 'done' ? length : undefined,
    banner: conclusionOf(map, freshness),
    actions: map.canRepair ? [{ id: 'repair', label: t('Repair from Copies…') }] : [],
    body: { kind: 'damage', root, ...(isDrawn ? drawingOf(map) : { bar: [], legend: [], ranges: [] }) },
  };
}

function drawingOf(map: DamageMap): Pick<DamageBody, 'bar' | 'legend' | 'ranges'> {
  const labels = { good: t('verified'), unknown: t('cannot be checked'), bad: t('damaged or missing') };
  const kinds = (Object.keys(labels) as SpanKind[]).filter((kind) => map[kind].length > 0);
  const faults = kinds
    .filter((kind) => kind !== 'good')
    .flatMap((kind) => map[kind].map((span) => ({ ...span, kind })))
    .sort((a, b) => a.start - b.start);
  const ranges = faults.slice(0, MAX_LISTED_RANGES).map(({ start, end, kind }) => ({
    range: `${formatCount(start)}–${formatCount(end - 1)}`,
    note: `${formatSize(end - start)}, ${labels[kind]}`,
  }));
  if (faults.length > MAX_LISTED_RANGES)
    ranges.push({ range: '', note: t('and {0} more', formatCount(faults.length - MAX_LISTED_RANGES)) });
  const percent = (steps: number): number => (100 * steps) / BAR_STEPS;
  return {
    bar: kinds.flatMap((kind) =>
      toSteps(map[kind], map.length).map(({ start, end }) => ({
        kind,
        start: percent(start),
        width: percent(end - start),
      })),
    ),
    legend: kinds.map((kind) => ({ kind, text: `${labels[kind]}: ${formatSpanTotal(map[kind], map.length)}` })),
    ranges,
  };
}

/**
 * Formats the total size of `spans`. If that is less than the whole file but rounds to the same size, returns "the
 * rest".
 */
function formatSpanTotal(spans: readonly Span[], length: number): string {
  const bytes = totalLength(spans);
  return bytes < length && formatSize(bytes) === formatSize(length) ? t('the rest') : formatSize(bytes);
}

/**
 * Scales byte ranges to the steps of the bar. It rounds outwards, so that one bad group in a huge file is still
 * visible.
 */
function toSteps(spans: readonly Span[], length: number): Span[] {
  const steps: { start: number; end: number }[] = [];
  for (const span of spans) {
    const start = Math.floor((BAR_STEPS * span.start) / length);
    const end = Math.ceil((BAR_STEPS * span.end) / length);
    const last = steps.at(-1);
    if (last && start <= last.end) last.end = end;
    else steps.push({ start, end });
  }
  return steps;
}
