import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import { formatCount, formatSize } from '../common/text';
import { changedSince, Frame } from './frame';
import { send } from './host';
import type { ByteSpan, DamageMap } from './messages';

const BAR_STEPS = 400;
const MOST_LISTED = 200;

export function DamageView({ map }: { map: DamageMap }): JSX.Element {
  const kinds = [
    { kind: 'good', label: t('verified'), spans: map.good },
    { kind: 'unknown', label: t('cannot be checked'), spans: map.unknown },
    { kind: 'bad', label: t('damaged or absent'), spans: map.bad },
  ].filter(({ spans }) => spans.length > 0);
  const listed = kinds
    .filter(({ kind }) => kind !== 'good')
    .flatMap(({ label, spans }) => spans.map((span) => ({ ...span, label })))
    .sort((a, b) => a.start - b.start);
  return (
    <Frame
      item={map}
      icon="pulse"
      size={map.phase === 'done' ? map.length : undefined}
      withdrawal={map.isStale ? changedSince() : undefined}
    >
      {map.length > 0 && !map.isStale && (
        <>
          <div class="bar" role="img" aria-label={t('Where in the file the damage is; the ranges are listed below')}>
            {kinds.flatMap(({ kind, spans }) =>
              toSteps(spans, map.length).map(({ start, end }) => (
                <span
                  key={`${kind}${start}`}
                  class={kind}
                  style={{ left: `${(100 * start) / BAR_STEPS}%`, width: `${(100 * (end - start)) / BAR_STEPS}%` }}
                />
              )),
            )}
          </div>
          <p class="legend">
            {kinds.map(({ kind, label, spans }) => (
              <span key={kind}>
                <span class={`swatch ${kind}`} /> {`${label}: ${shareOf(spans, map.length)}`}
              </span>
            ))}
          </p>
        </>
      )}
      {listed.length > 0 && !map.isStale && (
        <ul class="ranges" tabIndex={0} aria-label={t('Byte ranges')}>
          {listed.slice(0, MOST_LISTED).map(({ start, end, label }) => (
            <li key={start}>
              <code>{`${formatCount(start)}–${formatCount(end - 1)}`}</code>{' '}
              <span class="note">{`${formatSize(end - start)}, ${label}`}</span>
            </li>
          ))}
          {listed.length > MOST_LISTED && (
            <li class="note">{t('and {0} more', formatCount(listed.length - MOST_LISTED))}</li>
          )}
        </ul>
      )}
      {map.canRepair && map.phase === 'done' && (
        <button
          class="button"
          onClick={() => {
            send({ type: 'repair', id: map.id });
          }}
        >
          {t('Repair from Copies…')}
        </button>
      )}
    </Frame>
  );
}

/** Nearly all must not be rounded to all. */
function shareOf(spans: readonly ByteSpan[], length: number): string {
  const bytes = spans.reduce((sum, { start, end }) => sum + end - start, 0);
  return bytes < length && formatSize(bytes) === formatSize(length) ? t('the rest') : formatSize(bytes);
}

/** Rounds outwards, so that one bad group in a huge file still shows. */
function toSteps(spans: readonly ByteSpan[], length: number): ByteSpan[] {
  const steps: { start: number; end: number }[] = [];
  for (const span of spans) {
    const [start, end] = [Math.floor((BAR_STEPS * span.start) / length), Math.ceil((BAR_STEPS * span.end) / length)];
    const last = steps.at(-1);
    if (last && start <= last.end) last.end = end;
    else steps.push({ start, end });
  }
  return steps;
}
