import { familyNamed } from '../../../digests/candidates';
import { isHex } from '../../../digests/encodings';
import type { Span } from '../list';
import { readStatement, type Statement } from '../file-name';
import type { Dialect, Scanner } from '../scanner';
import { readHeading } from './heading';

const LABELLED = /^[ \t]*(?:[-*] )?([A-Za-z][\w/ -]{1,30}?) ?[:=][ \t]*`?([^\s`]+)`?(?:[ \t]+\*?(\S.*))?/d;
const SRI = /^[ \t]*(sha\d{1,3})-([\w+/=-]{20,})(?:[ \t]+\*?(\S.*))?/d;
const BARE = /^[ \t]*([\w+/=-]{8,})[ \t]*$/d;
const NAME_FIELD = /^\s*(?:[-*] )?(?:file(?: ?name)?|name|path) ?: *(?=\S)/i;

/**
 * `ALGO: DIGEST  NAME`, and digests on lines of their own, labelled or bare. Such a digest belongs to the name above it
 * or, as with Maven, to the file that the checksum file is named after.
 */
export const stanza: Dialect = (line, scanner) => {
  const labelled = SRI.exec(line) ?? LABELLED.exec(line);
  const statement = labelled && readLabel(labelled[1] ?? '');
  if (labelled && statement) {
    const [, , word = '', name] = labelled;
    const isSpaced = name !== undefined && word.length <= 8 && isHex(word + name.replaceAll(' ', ''));
    if (name !== undefined && !isSpaced) {
      // With neither a digest nor anything like one, this is a sentence.
      if (!/\d|^[<{$]/.test(word) && !scanner.recognise(word, statement)) return false;
      return scanner.add({ digest: scanner.spanOf(labelled, 2), name: scanner.spanOf(labelled, 3), statement });
    }
    const { start, end } = scanner.spanOf(labelled, 2);
    return addNameless(scanner, scanner.span(start, isSpaced ? line.trimEnd().length : end), statement);
  }
  const bare = BARE.exec(line);
  const word = bare?.[1] ?? '';
  if (!bare || !(scanner.recognise(word) ?? (word.length >= 20 && isHex(word)))) return false;
  // Among prose, eight digits are a date.
  return !(/^\d{8}$/.test(word) && !scanner.statement) && addNameless(scanner, scanner.spanOf(bare, 1), undefined);
};

function readLabel(label: string): Statement | undefined {
  return readHeading(label) ?? (familyNamed(label) || label.includes(' ') ? undefined : readStatement(label));
}

function addNameless(scanner: Scanner, digest: Span, statement: Statement | undefined): true {
  const above = nameInProse(scanner);
  if (above) {
    scanner.stanzaName = above;
    scanner.prose = [];
  }
  const { stanzaName, subject } = scanner;
  // Above the only digest of `x.zip.sha256` may stand a mere title.
  const isTitle = stanzaName && subject !== undefined && !/^\S+\.\w+$/.test(scanner.slice(stanzaName).slice(-256));
  const name = isTitle ? undefined : stanzaName;
  // A bare digest uses its name up, so that a line which has lost its own is not given another's.
  if (!statement) scanner.stanzaName = undefined;
  return scanner.add({
    digest,
    digestText: scanner.slice(digest).replaceAll(' ', ''),
    name,
    statement,
    extras: { isUnique: true },
  });
}

/** A `File:` field, or else the first line of the last paragraph. */
function nameInProse(scanner: Scanner): Span | undefined {
  const { prose } = scanner;
  const field = prose.findLast((line) => NAME_FIELD.test(scanner.text(line)));
  const line = field ?? prose.findLast((line, index) => prose[index - 1] !== line - 1);
  if (line === undefined) return undefined;
  const text = scanner.text(line).trimEnd();
  const start = (NAME_FIELD.exec(text) ?? /^\s*(?:[-*] )?/.exec(text))?.[0].length ?? 0;
  return { line, start, end: text.length - Number(text.endsWith(':')) };
}
