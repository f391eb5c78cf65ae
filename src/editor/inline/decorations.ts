import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { statusWords, worstOf, type Row, type Status } from '../../checksums/verifying/report';
import { addTo } from '../../common/collections';
import { visible } from '../../common/text';
import { unsavedFiles } from '../documents';
import type { DocumentCheck, Findings } from './document-check';
import { lineRange, showsLine } from './ranges';

/** Lines beyond the visible ones that are decorated too, so that a short scroll finds them ready. */
const MARGIN = 150;

type Look = 'match' | 'differ' | 'warning' | 'quiet';

const LOOKS: Record<Look, { mark: string; colour: string }> = {
  match: { mark: '✓', colour: 'hashwright.matchForeground' },
  differ: { mark: '✗', colour: 'editorError.foreground' },
  warning: { mark: '⚠', colour: 'editorWarning.foreground' },
  quiet: { mark: '○', colour: 'editorCodeLens.foreground' },
};

const LOOK_OF: Record<Status, Look> = {
  ok: 'match',
  mismatch: 'differ',
  unreadable: 'warning',
  refused: 'warning',
  held: 'quiet',
  missing: 'quiet',
  ignored: 'quiet',
};

/** Draws the verdicts of the lines in view: an icon in the gutter, and words after the line. */
export class Decorations implements vscode.Disposable {
  private readonly types: [Look, vscode.TextEditorDecorationType][];

  constructor(extensionUri: vscode.Uri) {
    this.types = (Object.keys(LOOKS) as Look[]).map((look) => [
      look,
      vscode.window.createTextEditorDecorationType({
        gutterIconPath: vscode.Uri.joinPath(extensionUri, `media/gutter/${look}.svg`),
        gutterIconSize: '75%',
        after: { color: new vscode.ThemeColor(LOOKS[look].colour), margin: '0 0 0 1.5em' },
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      }),
    ]);
  }

  draw(editor: vscode.TextEditor, check: DocumentCheck | undefined): void {
    const byLook = new Map<Look, vscode.DecorationOptions[]>();
    const [first, last] = [editor.visibleRanges[0]?.start.line ?? 0, editor.visibleRanges.at(-1)?.end.line ?? 0];
    const unsaved = unsavedFiles();
    for (
      let line = Math.max(0, first - MARGIN);
      check && line <= Math.min(last + MARGIN, editor.document.lineCount - 1);
      line++
    ) {
      const verdict = verdictOfLine(check, line, unsaved);
      if (!verdict) continue;
      const { end } = lineRange(editor.document, line);
      addTo(byLook, verdict.look, {
        range: new vscode.Range(end, end),
        renderOptions: { after: { contentText: `${LOOKS[verdict.look].mark} ${verdict.words}` } },
      });
    }
    for (const [look, type] of this.types) editor.setDecorations(type, byLook.get(look) ?? []);
  }

  dispose(): void {
    for (const [, type] of this.types) type.dispose();
  }
}

function verdictOfLine(
  check: DocumentCheck,
  line: number,
  unsaved: Set<string>,
): { look: Look; words: string } | undefined {
  const { document, findings, previous, changedPaths } = check;
  const applies = (known: Findings | undefined): known is Findings =>
    known !== undefined &&
    !known.list.isNulEnded &&
    (known.version === document.version || showsLine(document, known.list, line));
  const rowsIn = (known: Findings | undefined): Row[] => (applies(known) && known.rowsByLine.get(line)) || [];
  const row = worstOf(rowsIn(findings)) ?? worstOf(rowsIn(previous).filter(({ path }) => !changedPaths.has(path)));
  const hasProblem = applies(findings) && hasProblemAt(findings, line);
  if (!row) return hasProblem ? { look: 'warning', words: t('not checked') } : undefined;

  const isUnsaved = row.file && unsaved.size > 0 && unsaved.has(check.place.uriOf(row.path).toString());
  const words = isUnsaved ? `${statusWords(row.status)} ${t('(on disk)')}` : statusWords(row.status);
  const look = hasProblem && row.status === 'ok' ? 'warning' : LOOK_OF[row.status];
  return { look, words: row.note === undefined ? words : `${words} · ${visible(row.note).slice(0, 160)}` };
}

/** The problems are sorted by line. */
function hasProblemAt({ list: { problems } }: Findings, line: number): boolean {
  let [low, high] = [0, problems.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((problems[middle]?.line ?? -1) < line) low = middle + 1;
    else high = middle;
  }
  return problems[low]?.line === line;
}
