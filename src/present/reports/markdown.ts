import { t } from '@vscode/l10n';
import { escapeMarkdown, formatCount, visible } from '../../common/text';
import { labelOf } from '../../digests/catalogue';
import { wordOfVerdict } from '../headline';
import type { Row } from '../panel/view';
import { groupsOf, hashesOf, REPORT_VERSION, timeOf, type Report, type ReportFormat } from './report';

export const markdown: ReportFormat = { extension: 'md', label: () => t('Readable report (Markdown)'), write };

function* write(report: Report): Generator<string> {
  const { verdict, summary, subjects, notes } = report;
  const groups = groupsOf(report);
  yield `<!-- Hashwright report, version ${REPORT_VERSION} -->\n\n# ${t('Verification report')}\n\n`;
  const word = wordOfVerdict(verdict);
  yield `**${word}**: ${prose(summary.startsWith(`${word}: `) ? summary.slice(word.length + 2) : summary)}\n\n`;
  yield `- ${t('Checked: {0}', subjects.map(code).join(', '))}\n- ${t('Time: {0}', timeOf(report))}\n\n`;
  yield head(t('Result'), t('Count'));
  for (const { label, rows } of groups) yield line(label, formatCount(rows.length));

  const problems = groups.filter(({ kind }) => kind === 'problem');
  if (problems.length > 0) yield `\n## ${t('Problems')}\n\n${head(t('Result'), t('Name'), t('Details'))}`;
  for (const { label, rows } of problems) for (const row of rows) yield line(label, code(row.name), detailsOf(row));

  if (notes.length > 0) yield `\n## ${t('Notes')}\n\n${notes.map((note) => `- ${prose(note)}\n`).join('')}`;

  const others = groups.filter(({ kind }) => kind !== 'problem');
  if (others.length > 0) yield `\n## ${t('Other files')}\n\n${head(t('Result'), t('Name'), t('Details'))}`;
  for (const { label, rows } of others) for (const row of rows) yield line(label, code(row.name), detailsOf(row));
}

function detailsOf(row: Row): string {
  const { algorithm, expected, actual } = hashesOf(row);
  const parts = [prose(row.note ?? '')];
  if (algorithm !== undefined && actual !== undefined) {
    const isDifferent = expected !== undefined && expected !== actual;
    const label = labelOf(algorithm);
    parts.push(
      isDifferent ? t('Expected {0} {1}, found {2}.', label, code(expected), code(actual)) : `${label} ${code(actual)}`,
    );
  }
  return parts.join(' ').trim();
}

function head(...titles: string[]): string {
  return line(...titles) + line(...titles.map(() => '---'));
}

function line(...cells: string[]): string {
  return `| ${cells.join(' | ')} |\n`;
}

/**
 * Formats a name as a code span, which is also readable in the Markdown source. Code spans have no escapes, so a name
 * that would break one is escaped as plain text instead.
 */
function code(name: string): string {
  const text = visible(name);
  return /[`|<]|^\s|\s$|^$/.test(text) ? escapeMarkdown(name) : `\`${text}\``;
}

/** Escapes only the characters that could be read as markup, so that the sentence stays readable. */
function prose(text: string): string {
  return visible(text).replace(/[\\`*_[\]<>&|~#@$!]|:(?=\S)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)]/g, '\\$&');
}
