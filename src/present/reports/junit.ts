// Writes reports as JUnit XML, which most CI systems can display. Each file is a test case.
import { t } from '@vscode/l10n';
import { escapeHtml, joinNotes, escapeControls } from '../../common/text';
import type { PanelRow } from '../panel/view';
import { groupsOf, hashesOf, REPORT_VERSION, timeOf, type ReportGroup, type Report, type ReportFormat } from './report';

export const junit: ReportFormat = { extension: 'xml', label: () => t('Report for CI (JUnit XML)'), write };

function* write(report: Report): Generator<string> {
  const { verdict, summary, subjects, notes } = report;
  const name = subjects.join(', ');
  const groups = groupsOf(report);
  // Add a failing test case, so that CI does not show a pass when, for example, no checksum file was found.
  if (verdict !== 'ok' && !groups.some(({ kind }) => kind === 'problem'))
    groups.unshift({
      status: 'problem',
      label: verdict,
      kind: 'problem',
      rows: [{ status: 'problem', name, note: summary }],
    });
  const count = (...elements: (string | undefined)[]): number =>
    groups.reduce((sum, group) => sum + (elements.includes(elementFor(group)) ? group.rows.length : 0), 0);
  const totals = {
    tests: count('failure', 'error', 'skipped', undefined),
    failures: count('failure'),
    errors: count('error'),
    skipped: count('skipped'),
  };

  yield `<?xml version="1.0" encoding="UTF-8"?>\n<!-- Hashwright report, version ${REPORT_VERSION} -->\n`;
  yield `<testsuites${attributes({ name: 'Hashwright', ...totals })}>\n`;
  yield `  <testsuite${attributes({ name, ...totals, timestamp: timeOf(report) })}>\n    <properties>\n`;
  for (const [key, value] of Object.entries({ verdict, summary }))
    yield `      <property${attributes({ name: key, value })}/>\n`;
  yield '    </properties>\n';
  for (const group of groups) for (const row of group.rows) yield testCase(group, row, name);
  if (notes.length > 0) yield `    <system-out>${notes.map(escape).join('\n')}</system-out>\n`;
  yield '  </testsuite>\n</testsuites>\n';
}

function elementFor({ kind, status }: ReportGroup): 'failure' | 'error' | 'skipped' | undefined {
  if (kind === 'match') return undefined;
  if (kind === 'allowed') return 'skipped';
  return status === 'mismatch' || status === 'damaged' ? 'failure' : 'error';
}

function testCase(group: ReportGroup, row: PanelRow, suite: string): string {
  const start = `    <testcase${attributes({ classname: row.listedIn ?? suite, name: row.name })}`;
  const element = elementFor(group);
  if (element === undefined) return `${start}/>\n`;
  const { expected, actual } = hashesOf(row);
  const message = joinNotes(`${group.label}.`, row.note) ?? '';
  const body = element === 'failure' && actual ? `expected ${escape(expected ?? '')}\nactual   ${actual}` : '';
  const type = element === 'skipped' ? {} : { type: row.status };
  return `${start}>\n      <${element}${attributes({ message, ...type })}>${body}</${element}>\n    </testcase>\n`;
}

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([key, value]) => ` ${key}="${escape(String(value))}"`)
    .join('');
}

/** Escapes text for XML, which cannot contain control characters, U+FFFE or U+FFFF, even as character references. */
function escape(text: string): string {
  return escapeHtml(
    escapeControls(text).replace(/[\ufffe\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16)}`),
  );
}
