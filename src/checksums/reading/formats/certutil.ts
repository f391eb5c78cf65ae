import { readStatement } from '../file-name';
import type { Dialect } from '../scanner';

/** The words between the algorithm and the name are in the language of Windows. */
const TITLES = [
  /^(?<tag>\w+)[ -][Hh]ash (?:of|von|de|del|di|van|för|for|do|da|dla)(?: (?:file|der Datei|Datei|archivo|fichier|bestand))? (?<name>.+):\s*$/d,
  /^(?:Hachage|Hash|Хэш|Skrót) (?<tag>\w+)(?: (?:de|du|del|di|do|da|pliku|файла))?(?: (?:fichier|archivo|file|arquivo))? (?<name>.*\S)\s?:\s*$/d,
  /^(?<tag>\w+) (?:的|ハッシュ \((?:対象|ファイル)) (?<name>.+?)(?: 哈希| 雜湊|\)):\s*$/d,
  /^(?<tag>\w+)[ -]\S+ \S+ (?<name>.+):\s*$/d,
];

/** `certutil -hashfile`: a line with the algorithm and the name, the digest, and a line that says it is done. */
export const certutil: Dialect = (line, scanner) => {
  if (!line.trimEnd().endsWith(':') || line.length > 2048) return false;
  const next = scanner.text(scanner.at + 1).trimEnd();
  if (!/^(?:[0-9a-f]+|[0-9a-f]{2}(?: [0-9a-f]{2})+)$/i.test(next)) return false;
  for (const pattern of TITLES) {
    const title = pattern.exec(line);
    const statement = title && readStatement(title.groups?.['tag'] ?? '');
    if (!title || !statement) continue;
    const firstLine = scanner.at++;
    const digest = scanner.span(0, next.length);
    if (/^CertUtil: -hashfile(?!.*0x)/i.test(scanner.text(scanner.at + 1))) scanner.at++;
    return scanner.add({
      digest,
      digestText: next.replaceAll(' ', ''),
      name: scanner.spanOf(title, 2, firstLine),
      statement,
      firstLine,
    });
  }
  return false;
};
