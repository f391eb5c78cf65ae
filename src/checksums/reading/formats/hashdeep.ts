import { t } from '@vscode/l10n';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';

/** A header that declares the columns, then `SIZE,DIGEST,…,NAME`. It is not CSV: surplus commas belong to the name. */
export const hashdeep: Dialect = (line, scanner) => {
  if (line.startsWith('%%%% HASHDEEP-')) return true;
  const labels = /^%%%% size,([\w,-]{1,200}),filename\s*$/.exec(line)?.[1]?.split(',');
  if (!labels) return false;
  const statements = labels.map((label) => readStatement(label) ?? { label });
  const row = new RegExp(`^(\\d+),${'([^,]*),'.repeat(labels.length)}(.+)$`, 'ds');

  scanner.table = (line) => {
    if (line.startsWith('%%%%') || line.startsWith('-----')) return false;
    if (line.startsWith('#') || line.trim() === '') return true;
    const match = row.exec(line);
    if (!match) return scanner.problem(t('This row does not have the columns that the header declares.'));
    const [size, name] = [scanner.spanOf(match, 1), scanner.spanOf(match, labels.length + 2)];
    statements.forEach((statement, index) =>
      scanner.add({ digest: scanner.spanOf(match, index + 2), name, size, statement }),
    );
    return true;
  };
  return true;
};
