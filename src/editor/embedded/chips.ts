import * as vscode from 'vscode';

export interface Chip {
  readonly at: vscode.Position;
  readonly word: string;
  readonly colour: string;
}

/** Draws a verdict label just before each hash. This is for source files, where one line may contain many hashes. */
export class Chips implements vscode.Disposable {
  private readonly type = vscode.window.createTextEditorDecorationType({
    before: { margin: '0 0.6ch 0 0.2ch', border: '1px solid' },
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  draw(editor: vscode.TextEditor, chips: readonly Chip[]): void {
    editor.setDecorations(
      this.type,
      chips.map(({ at, word, colour }) => ({
        range: new vscode.Range(at, at),
        renderOptions: {
          before: { contentText: `\u00a0${word}\u00a0`, color: new vscode.ThemeColor(colour) },
        },
      })),
    );
  }

  dispose(): void {
    this.type.dispose();
  }
}
