import * as vscode from 'vscode';
import { scrollMarksOf, type ScrollMark } from '../../present/lines';
import type { Source } from '../../verify';

const COLOURS: Record<ScrollMark, string> = {
  match: 'hashwright.matchForeground',
  differ: 'editorError.foreground',
  warning: 'editorWarning.foreground',
};

/** Marks the problems of the whole checksum file in the scroll bar. */
export class ScrollMarks implements vscode.Disposable {
  private readonly types = (Object.keys(COLOURS) as ScrollMark[]).map((mark) => ({
    mark,
    type: vscode.window.createTextEditorDecorationType({
      overviewRulerColor: new vscode.ThemeColor(COLOURS[mark]),
      overviewRulerLane: vscode.OverviewRulerLane.Full,
    }),
  }));
  private readonly drawn = new WeakMap<vscode.TextEditor, Source | undefined>();

  draw(editor: vscode.TextEditor, report: Source | undefined): void {
    if (this.drawn.get(editor) === report) return;
    this.drawn.set(editor, report);
    const marks = report && scrollMarksOf(report);
    for (const { mark, type } of this.types)
      editor.setDecorations(
        type,
        marks?.get(mark)?.map(({ first, last }) => new vscode.Range(first, 0, last, 0)) ?? [],
      );
  }

  dispose(): void {
    for (const { type } of this.types) type.dispose();
  }
}
