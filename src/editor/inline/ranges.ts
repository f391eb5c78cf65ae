import * as vscode from 'vscode';
import type { TextSpan } from '../../checksums/reading/entry';
import type { ChecksumList } from '../../checksums/reading/list';

export function toRange({ line, start, end, endLine = line }: TextSpan): vscode.Range {
  return new vscode.Range(line, start, endLine, end);
}

/** Checks whether the editor shows this line exactly as it was read, so that column numbers are the same in both. */
export function showsLine(document: vscode.TextDocument, list: ChecksumList, line: number): boolean {
  return line < document.lineCount && document.lineAt(line).text === list.lines.at(line);
}

export function rangeIn(document: vscode.TextDocument, list: ChecksumList, span: TextSpan): vscode.Range {
  return showsLine(document, list, span.line) ? toRange(span) : lineRange(document, span.line);
}

export function lineRange(document: vscode.TextDocument, line: number): vscode.Range {
  return document.lineAt(Math.min(line, document.lineCount - 1)).range;
}
