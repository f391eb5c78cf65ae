import { lastPart } from '../../checksums/reading/looks';
import type { DownloadVerdict } from '../../checksums/verifying/download';
import { actualOf, isVoidMatch } from '../../checksums/verifying/report';
import type { Check } from '../../webview/messages';
import { newItem, PanelItem, type Outlet } from './item';

/** One file, verified against the checksum files beside it. */
export class CheckItem extends PanelItem<Check> {
  constructor(title: string, subtitle: string, outlet: Outlet) {
    super({ ...newItem(title, subtitle), kind: 'check' }, outlet);
  }

  override review(): void {
    const changed = this.basis.filter(({ isCurrent }) => !isCurrent).map(({ path }) => lastPart(path));
    if (changed.join('/') !== (this.state.changed ?? []).join('/')) this.change({ changed });
    super.review();
  }

  conclude(
    { verdict, path, row, notes, basis, signature, isBySignature, isInName }: DownloadVerdict,
    listName: string,
    extraNote: string | undefined,
  ): void {
    const entry = row && {
      line: row.entry.digestSpan.line,
      algorithm: row.algorithm.id,
      expected: row.expected,
      actual: actualOf(row),
    };
    const isListVoid = isVoidMatch(row, signature);
    this.restOn(basis);
    if (this.uri) this.showSignature(this.uri, signature);
    this.change({
      size: row?.file?.size,
      notes: [...notes, extraNote ?? []].flat(),
      result: { verdict, listName, listPath: path, entry, isBySignature, isInName, isListVoid },
    });
  }

  protected override withdrawTrust(): void {
    super.withdrawTrust();
    const { result } = this.state;
    if (result?.isBySignature) this.change({ result: { ...result, verdict: 'incomplete' } });
  }
}
