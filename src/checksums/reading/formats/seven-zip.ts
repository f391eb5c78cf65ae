import { t } from '@vscode/l10n';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';

const RULE = /^-+(?: +-+){2,}\s*$/;
/** The sums here are over all the files together. */
const FOOTER =
  /^(?:\s*$|(?:Folders|Files|Size|Alternate streams(?: size)?): |\S+ +for [\w ]+: |Everything is Ok|[0-9a-f]+(?:-[0-9a-f]{8})? )/i;

/** `7z h`: a column for each algorithm, the size and the name, between two rules; then totals. */
export const sevenZip: Dialect = (line, scanner) => {
  const titles = line.trim().split(/\s+/, 20);
  if (titles.length < 3 || titles.slice(-2).join() !== 'Size,Name' || !RULE.test(scanner.text(scanner.at + 1)))
    return false;
  const statements = titles.slice(0, -2).map((label) => readStatement(label) ?? { label });
  const row = new RegExp(`^${'(\\S+) +'.repeat(statements.length)}(\\d+) {2}(.+)$`, 'd');
  // Its banner is no broken entry, wherever it stands.
  scanner.prose = scanner.prose.filter(
    (index) => !/^(?:7-Zip|p7zip| ?\d+-bit|Scanning|\d+ (?:folder|file))/.test(scanner.text(index)),
  );
  scanner.at++;

  scanner.table = (line) => {
    if (RULE.test(line)) {
      const totals = scanner.at + 1;
      scanner.table = (line) => FOOTER.test(line) && (scanner.at === totals || !/^[0-9a-f]{8}/i.test(line));
      return true;
    }
    // A folder has neither digest nor size.
    if (/^ {8,}\S/.test(line) || line.trim() === '') return true;
    const match = row.exec(line);
    if (!match) return scanner.problem(t('This row does not have the columns that the header declares.'));
    const [size, name] = [scanner.spanOf(match, statements.length + 1), scanner.spanOf(match, statements.length + 2)];
    statements.forEach((statement, index) =>
      scanner.add({ digest: scanner.spanOf(match, index + 1), name, size, statement }),
    );
    return true;
  };
  return true;
};
