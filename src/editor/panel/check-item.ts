import { lastPart } from '../../checksums/reading/looks';
import { unique } from '../../common/collections';
import type { FileState } from '../../engine/results';
import type { FileView } from '../../present/file';
import { isDiscreditedMatch } from '../../present/summary';
import { actualOf } from '../../verify';
import type { Check } from '../../webview/messages';
import { newItem, PanelItem, type Outlet } from './item';

/** One file, verified against the checksum files beside it. */
export class CheckItem extends PanelItem<Check> {
  constructor(title: string, subtitle: string, outlet: Outlet) {
    super({ ...newItem(title, subtitle), kind: 'check' }, outlet);
  }

  override review(): void {
    const changed = unique(
      this.basis
        .filter(({ isCurrent }) => !isCurrent)
        .flatMap(({ path, changedNames }) => changedNames ?? lastPart(path)),
    );
    if (changed.join('/') !== (this.state.changed ?? []).join('/')) this.change({ changed });
    super.review();
  }

  conclude(
    { verdict, decidedBy, path = '', sourceName, row, notes, signature }: FileView,
    dependencies: readonly FileState[],
    extraNote: string | undefined,
  ): void {
    const entry = row && {
      line: row.entry.digestSpan.line,
      algorithm: row.algorithm.id,
      expected: row.expected,
      actual: actualOf(row),
    };
    const isListVoid = isDiscreditedMatch(row, signature);
    this.restOn(dependencies);
    if (this.uri) this.showSignature(this.uri, signature);
    this.change({
      size: row?.file?.size,
      notes: [...notes, extraNote ?? []].flat(),
      result: {
        verdict,
        listName: sourceName,
        listPath: path,
        entry,
        isBySignature: decidedBy === 'signature',
        isInName: decidedBy === 'crcInName',
        isListVoid,
      },
    });
  }

  protected override withdrawTrust(): void {
    super.withdrawTrust();
    const { result } = this.state;
    if (result?.isBySignature) this.change({ result: { ...result, verdict: 'incomplete' } });
  }
}
