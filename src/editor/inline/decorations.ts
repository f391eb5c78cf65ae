import * as vscode from 'vscode';
import { spansFiles } from '../../checksums/reading/list';
import { addTo, groupBy } from '../../common/collections';
import { escapeControls } from '../../common/text';
import { viewOfLine, viewOfRow, type LineStyle, type LineView } from '../../present/lines';
import { worstOf } from '../../verify';
import { unsavedFiles } from '../documents';
import { Chips, type Chip } from '../embedded/chips';
import { setting } from '../settings';
import type { DocumentCheck } from './document-check';
import { lineRange, showsLine } from './ranges';
import { ScrollMarks } from './scroll-marks';
import { ShortDigests } from './short-digests';

/** The number of lines to decorate above and below the visible ones, so that they are ready after a short scroll. */
const MARGIN = 150;
/** The last column to decorate. The editor renders only the start of a very long line. */
const LAST_COLUMN = 10_000;

const STYLES: Record<LineStyle, { icon: string; colour: string }> = {
  match: { icon: 'match', colour: 'hashwright.matchForeground' },
  differ: { icon: 'differ', colour: 'editorError.foreground' },
  warning: { icon: 'warning', colour: 'editorWarning.foreground' },
  changed: { icon: 'changed', colour: 'editorWarning.foreground' },
  quiet: { icon: 'quiet', colour: 'editorCodeLens.foreground' },
};

/** Draws the verdicts of the visible lines: an icon in the gutter, a word before the line, and any note after it. */
export class Decorations implements vscode.Disposable {
  private readonly types: [LineStyle, vscode.TextEditorDecorationType][];
  private readonly chips = new Chips();
  private readonly scrollMarks = new ScrollMarks();
  private readonly shortDigests = new ShortDigests();

  constructor(extensionUri: vscode.Uri) {
    this.types = (Object.keys(STYLES) as LineStyle[]).map((look) => {
      const color = new vscode.ThemeColor(STYLES[look].colour);
      const type = vscode.window.createTextEditorDecorationType({
        gutterIconPath: vscode.Uri.joinPath(extensionUri, `media/gutter/${STYLES[look].icon}.svg`),
        gutterIconSize: '75%',
        // Give all the words the same width, so that the text stays aligned.
        before: { color, width: '12ch', fontStyle: 'normal', fontWeight: look === 'quiet' ? 'normal' : 'bold' },
        after: { color, margin: '0 0 0 1.5em' },
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      });
      return [look, type];
    });
  }

  draw(editor: vscode.TextEditor, check: DocumentCheck | undefined): void {
    const byLook = new Map<LineStyle, vscode.DecorationOptions[]>();
    const digests: vscode.Range[] = [];
    const unsaved = unsavedFiles();
    const chips: Chip[] = [];
    const isEmbedded = check?.findings?.list.embedding !== undefined;
    // Do not shorten hashes with word wrap on: the names are visible anyway, and a line could wrap inside the hidden
    // part.
    const shortens =
      !isEmbedded &&
      setting('inline.shortenDigests') &&
      vscode.workspace.getConfiguration('editor', editor.document).get('wordWrap') === 'off';
    if (check)
      for (const line of linesInView(editor, MARGIN)) {
        if (shortens) digests.push(...check.digestsAt(line));
        const verdict = verdictOfLine(check, line, unsaved);
        if (!verdict) continue;
        const { start, end } = lineRange(editor.document, line);
        addTo(byLook, verdict.look, {
          range: new vscode.Range(start, start),
          ...(!isEmbedded && { renderOptions: { before: { contentText: verdict.word } } }),
        });
        if (isEmbedded) chips.push(...chipsOfLine(check, line));
        if (verdict.note !== undefined && !(isEmbedded && verdict.look === 'quiet'))
          addTo(byLook, verdict.look, {
            range: new vscode.Range(end, end),
            renderOptions: { after: { contentText: escapeControls(verdict.note).slice(0, 160) } },
          });
      }
    for (const [look, type] of this.types) editor.setDecorations(type, byLook.get(look) ?? []);
    this.chips.draw(editor, chips);
    this.shortDigests.draw(editor, digests);
    // A bag gets no scroll marks, because its entries are in its manifests and not in the lines of this file.
    const report = check?.latest?.evidence.report;
    this.scrollMarks.draw(editor, spansFiles(report?.list.embedding) ? undefined : report);
  }

  dispose(): void {
    for (const [, type] of this.types) type.dispose();
    this.chips.dispose();
    this.shortDigests.dispose();
    this.scrollMarks.dispose();
  }
}

export function linesInView({ visibleRanges, document }: vscode.TextEditor, margin: number): number[] {
  const first = Math.max(0, (visibleRanges[0]?.start.line ?? 0) - margin);
  const last = Math.min((visibleRanges.at(-1)?.end.line ?? 0) + margin, document.lineCount - 1, first + 4 * MARGIN);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function verdictOfLine(check: DocumentCheck, line: number, unsaved: Set<string>): LineView | undefined {
  const row = worstOf(check.rowsAt(line));
  const isUnsaved =
    unsaved.size > 0 && row?.file !== undefined && unsaved.has(check.fileSystem.uriOf(row.path).toString());
  const view = check.findings && viewOfLine(row, check.problemAt(line), check.findings, isUnsaved);
  // Show a placeholder for an entry that is still being read, so that its text does not jump.
  return view ?? (check.digestsAt(line).length > 0 ? { look: 'quiet', word: '…' } : undefined);
}

function chipsOfLine(check: DocumentCheck, line: number): Chip[] {
  const { findings, document } = check;
  // A bag gets no labels, because its entries are in its manifests. The top line summarizes them.
  if (!findings || spansFiles(findings.list.embedding) || !showsLine(document, findings.list, line)) return [];
  const inView = check.rowsAt(line).filter(({ entry }) => entry.digestSpan.start < LAST_COLUMN);
  return Array.from(groupBy(inView, ({ entry }) => entry.digestSpan.start)).flatMap(([column, rows]) => {
    const row = worstOf(rows);
    if (!row) return [];
    const { word, look } = viewOfRow(row, findings);
    return { at: new vscode.Position(line, column), word, colour: STYLES[look].colour };
  });
}
