// Shows the top line of a checksum file as code lenses.
import * as vscode from 'vscode';
import { escapeControls } from '../../common/text';
import { topLineOf } from '../../present/top-line';
import { escapeLabel } from '../messages';
import type { DocumentCheck } from './document-check';
import { suggestBaseFolder } from '../checksum-document';

export function lensesFor(check: DocumentCheck): vscode.CodeLens[] {
  const { document, fileSystem, progress, failure, signature } = check;
  const outcome = progress ? undefined : check.latest;
  const otherBase = outcome && suggestBaseFolder(fileSystem, document.uri, outcome.evidence.report);
  const state = { failure, progress: progress?.fraction, outcome, signature, otherBase, isUnsaved: document.isDirty };
  return topLineOf(state).map(
    ({ text, tooltip = '', command, argument }) =>
      new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), {
        title: escapeLabel(text),
        tooltip: escapeControls(tooltip),
        command: command === undefined ? '' : `hashwright.${command}`,
        arguments: [document.uri, argument],
      }),
  );
}
