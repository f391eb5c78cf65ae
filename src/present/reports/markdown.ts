import { t } from '@vscode/l10n';
import { escapeMarkdown, formatCount, escapeControls } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { wordOfVerdict } from '../headline';
import type { PanelRow } from '../panel/view';
import { groupsOf, hashesOf, REPORT_VERSION, timeOf, type Report, type ReportFormat } from './report';

export const markdown: ReportFormat = { extension: 'md', label: () => t('Readable report (Markdown)'), write };

function* write(report: Report): Generator<string> {
  const { verdict, summary, subjects, notes } = report;
  const groups = groupsOf(report);
  yield `<!-- Hashwright report, version ${REPORT_VERSION} -->\n\n# ${t('Verification report')}\n\n`;
  const word = wordOfVerdict(verdict);
  yield `**${word}**: ${escapeProse(summary.startsWith(`${word}: `) ? summary.slice(word.length + 2) : summary)}\n\n`;
  yield `- ${t('Checked: {0}', subjects.map(codeSpan).join(', '))}\n- ${t('Time: {0}', timeOf(report))}\n\n`;
  yield tableHeader(t('Result'), t('Count'));
  for (const { label, rows } of groups) yield line(label, formatCount(rows.length));

  const problems = groups.filter(({ kind }) => kind === 'problem');
  if (problems.length > 0) yield `\n## ${t('Problems')}\n\n${tableHeader(t('Result'), t('Name'), t('Details'))}`;
  for (const { label, rows } of problems) for (const row of rows) yield line(label, codeSpan(row.name), detailsOf(row));

  if (notes.length > 0) yield `\n## ${t('Notes')}\n\n${notes.map((note) => `- ${escapeProse(note)}\n`).join('')}`;

  const others = groups.filter(({ kind }) => kind !== 'problem');
  if (others.length > 0) yield `\n## ${t('Other files')}\n\n${tableHeader(t('Result'), t('Name'), t('Details'))}`;
  for (const { label, rows } of others) for (const row of rows) yield line(label, codeSpan(row.name), detailsOf(row));
}

function detailsOf(row: PanelRow): string {
  const { algorithm, expected, actual } = hashesOf(row);
  const parts = [escapeProse(row.note ?? '')];
  if (algorithm !== undefined && actual !== undefined) {
    const isDifferent = expected !== undefined && expected !== actual;
    const label = labelOf(algorithm);
    parts.push(
      isDifferent
        ? t('Expected {0} {1}, found {2}.', label, codeSpan(expected), codeSpan(actual))
        : `${label} ${codeSpan(actual)}`,
    );
  }
  return parts.join(' ').trim();
}

function tableHeader(...titles: string[]): string {
  return line(...titles) + line(...titles.map(() => '---'));
}

function line(...cells: string[]): string {
  return `| ${cells.join(' | ')} |\n`;
}

/**
 * Formats a name as a code span, which is also readable in the Markdown source. Code spans have no escapes, so a name
 * that would break one is escaped as plain text instead.
 */
function codeSpan(name: string): string {
  const text = escapeControls(name);
  return /[`|<]|^\s|\s$|^$/.test(text) ? escapeMarkdown(name) : `\`${text}\``;
}

/** Escapes only the characters that could be read as markup, so that the sentence stays readable. */
function escapeProse(text: string): string {
  return escapeControls(text).replace(/[\\`*_[\]<>&|~#@$!]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)]/g, '\\$&');
}
