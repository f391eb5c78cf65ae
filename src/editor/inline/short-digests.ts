import * as vscode from 'vscode';

/** The number of characters that stay visible at each end. */
const VISIBLE_CHARS = 8;
/** Hashes up to this length, that of an MD5 hash, are not shortened. */
const MAX_UNSHORTENED_LENGTH = 32;

/**
 * Hides the middle of long hashes, so that the names are visible. The text is not changed, and moving the cursor into a
 * hash reveals it.
 */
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
    // A cursor at the very start of a hash does not reveal it, because that is where the cursor is when a file opens.
    const isInUse = (digest: vscode.Range): boolean =>
      editor.selections.some(({ start, end }) => start.isBeforeOrEqual(digest.end) && end.isAfter(digest.start));
    const middles = digests
      .filter(
        (digest) =>
          digest.isSingleLine &&
          digest.end.character - digest.start.character > MAX_UNSHORTENED_LENGTH &&
          !isInUse(digest),
      )
      .map(({ start, end }) => new vscode.Range(start.translate(0, VISIBLE_CHARS), end.translate(0, -VISIBLE_CHARS)));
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
