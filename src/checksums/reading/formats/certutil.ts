import { spanOf } from '../checksum-text';
import { parseAlgorithmHint } from '../algorithm-hint';
import type { Format } from './format';

/** Matches the title line. The words between the algorithm and the name depend on the Windows display language. */
const TITLES = [
  /^(\w+)[ -][Hh]ash (?:of|von|de|del|di|van|för|for|do|da|dla)(?: (?:file|der Datei|Datei|archivo|fichier|bestand))? (.+):\s*$/d,
  /^(?:Hachage|Hash|Хэш|Skrót) (\w+)(?: (?:de|du|del|di|do|da|pliku|файла))?(?: (?:fichier|archivo|file|arquivo))? (.*\S)\s?:\s*$/d,
  /^(\w+) (?:的|ハッシュ \((?:対象|ファイル)) (.+?)(?: 哈希| 雜湊|\)):\s*$/d,
];
const DONE = /^CertUtil: -hashfile(?!.*0x)/i;

/**
 * The output of `certutil -hashfile`: a line with the algorithm and the name, then the digest, then a success message.
 * Output in an unknown language is left to the free-form reader.
 */
export const certutil: Format = {
  name: 'certutil',
  read(line, at, checksumText) {
    if (!line.trimEnd().endsWith(':') || line.length > 2048) return undefined;
    const digits = checksumText.text(at + 1).trimEnd();
    if (!/^(?:[0-9a-f]+|[0-9a-f]{2}(?: [0-9a-f]{2})+)$/i.test(digits)) return undefined;
    for (const pattern of TITLES) {
      const title = pattern.exec(line);
      const algorithmHint = title && parseAlgorithmHint(title[1] ?? '');
      if (!title || !algorithmHint) continue;
      const digest = { line: at + 1, start: 0, end: digits.length };
      const claims = [{ digest, digestText: digits.replaceAll(' ', ''), name: spanOf(title, 2, at), algorithmHint }];
      return DONE.test(checksumText.text(at + 2))
        ? { rawEntries: claims, lastLine: at + 2 }
        : { rawEntries: claims, lastLine: at + 1, nameSeparation: 'loose' };
    }
    return undefined;
  },
};
