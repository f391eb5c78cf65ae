import { t } from '@vscode/l10n';
import type { JSX } from 'preact';
import type { DamageBody, ItemView } from '../present/panel/view';
import { Frame } from './frame';
import { HashLineView } from './hashes';

export function DamageView({ item, body }: { item: ItemView; body: DamageBody }): JSX.Element {
  const { bar, legend, ranges, root } = body;
  return (
    <Frame item={item}>
      {root && <HashLineView id={item.id} line={root} />}
      {bar.length > 0 && (
        <>
          <div class="bar" role="img" aria-label={t('Where in the file the damage is; the ranges are listed below')}>
            {bar.map(({ kind, start, width }) => (
              <span key={`${kind}${start}`} class={kind} style={{ left: `${start}%`, width: `${width}%` }} />
            ))}
          </div>
          <p class="legend">
            {legend.map(({ kind, text }) => (
              <span key={kind}>
                <span class={`swatch ${kind}`} /> {text}
              </span>
            ))}
          </p>
        </>
      )}
      {ranges.length > 0 && (
        <ul class="ranges" tabIndex={0} aria-label={t('Byte ranges')}>
          {ranges.map(({ range, note }) => (
            <li key={range}>
              <code>{range}</code> <span class="note">{note}</span>
            </li>
          ))}
        </ul>
      )}
    </Frame>
  );
}
