import * as vscode from 'vscode';

/** How many characters stay at each end. */
const KEPT = 8;
/** An MD5 is short enough as it is. */
const LONGEST_WHOLE = 32;

/** Folds the middle of long digests away, so that names come into view. The text stays whole, and the cursor unfolds it. */
export class ShortDigests implements vscode.Disposable {
  private readonly folded = vscode.window.createTextEditorDecorationType({
    opacity: '0',
    letterSpacing: '-1ch',
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly ellipsis = vscode.window.createTextEditorDecorationType({
    after: { contentText: '…', color: new vscode.ThemeColor('editorCodeLens.foreground') },
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  draw(editor: vscode.TextEditor, digests: readonly vscode.Range[]): void {
    // The cursor begins at the start of the first line, which is no wish to see its digest.
    const isInUse = (digest: vscode.Range): boolean =>
      editor.selections.some(({ start, end }) => start.isBeforeOrEqual(digest.end) && end.isAfter(digest.start));
    const middles = digests
      .filter(
        (digest) =>
          digest.isSingleLine && digest.end.character - digest.start.character > LONGEST_WHOLE && !isInUse(digest),
      )
      .map(({ start, end }) => new vscode.Range(start.translate(0, KEPT), end.translate(0, -KEPT)));
    editor.setDecorations(this.folded, middles);
    editor.setDecorations(
      this.ellipsis,
      middles.map(({ start }) => new vscode.Range(start.translate(0, -1), start)),
    );
  }

  dispose(): void {
    this.folded.dispose();
    this.ellipsis.dispose();
  }
}
