import { t } from '@vscode/l10n';
import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';
import { without } from '../spellings';

const SECTION = /^(?:(MD5)Sum|(SHA1|SHA256|SHA512)|Checksums-(Sha\d+)|Files):\s*$/;
/** A `.changes` file has a section and a priority before the name. */
const ROW = /^ ([0-9a-fA-F]+) +(\d+) +(?:[\w/-]+ (?:required|important|standard|optional|extra|-) )?(\S.*)$/d;
const FIELD = /^[A-Z][\w-]*:(?: |$)/;
const SPELLING = without(/\s/);

/** `Release`, `InRelease`, `.dsc` and `.changes`: a field for each algorithm, with indented `DIGEST SIZE NAME` rows. */
export const debian: Dialect = (line, scanner) => {
  const isSection = (text: string, index: number): boolean =>
    SECTION.test(text) && /^ \S+ +\d+ +\S/.test(scanner.text(index + 1));
  if (!isSection(line, scanner.at)) return false;
  let statement: ReturnType<typeof readStatement>;

  const table: Dialect = (line) => {
    if (line.trim() === '') return true;
    const section = SECTION.exec(line);
    if (section ?? FIELD.test(line)) {
      statement = section ? readStatement(section[1] ?? section[2] ?? section[3] ?? 'md5') : undefined;
      return true;
    }
    if (!line.startsWith(' ')) return false;
    if (!statement) return true;
    const row = ROW.exec(line);
    if (!row) return scanner.problem(t('This row does not have the columns that the header declares.'));
    return scanner.add({
      digest: scanner.spanOf(row, 1),
      size: scanner.spanOf(row, 2),
      name: scanner.spanOf(row, 3),
      statement,
      spelling: SPELLING,
    });
  };
  scanner.table = table;
  return table(line, scanner);
};
