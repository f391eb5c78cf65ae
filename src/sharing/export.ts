import { formatFor, writeLine } from '../checksums/writing/write';
import { unique } from '../common/collections';
import { spellRawName } from '../common/raw-names';
import { compareUtf8 } from '../common/text';
import type { Algorithm } from '../digests/catalogue';

export interface Result {
  readonly name: string;
  readonly status: string;
  readonly size?: number | undefined;
  /** In a comparison, the size of the second file. */
  readonly otherSize?: number | undefined;
  readonly digests?: Readonly<Record<string, string>> | undefined;
  readonly expected?: string | undefined;
  readonly note?: string | undefined;
}

/** Results without the digest are left out. */
export function asChecksumLines(results: readonly Result[], algorithm: Algorithm, fileName: string): string[] {
  const format = formatFor('gnu', algorithm, fileName);
  return results
    .toSorted((a, b) => compareUtf8(a.name, b.name))
    .flatMap(({ name, digests }) => {
      const digest = digests?.[algorithm.id];
      return digest === undefined ? [] : `${writeLine(format, algorithm, digest, name) ?? ''}\n`;
    });
}

export function asJson(results: readonly Result[]): string[] {
  const lines = results.map(
    ({ name, status, size, otherSize, digests, expected, note }, index) =>
      `${index > 0 ? ',' : ''}\n  ${JSON.stringify({ name, status, size, otherSize, digests, expected, note })}`,
  );
  return ['[', ...lines, '\n]\n'];
}

/** With the mark that makes Excel read it as UTF-8. */
export function asCsv(results: readonly Result[]): string[] {
  const algorithms = unique(results.flatMap(({ digests }) => Object.keys(digests ?? {})));
  const hasExpected = results.some(({ expected }) => expected !== undefined);
  const hasOtherSize = results.some(({ otherSize }) => otherSize !== undefined);
  const line = (cells: (string | undefined)[]): string => `${cells.map(csvCell).join(',')}\r\n`;
  return [
    `\ufeff${line(['name', 'status', 'size', ...algorithms, ...(hasExpected ? ['expected'] : []), 'note', ...(hasOtherSize ? ['otherSize'] : [])])}`,
    ...results.map(({ name, status, size, otherSize, digests, expected, note }) =>
      line([
        name,
        status,
        size?.toString(),
        ...algorithms.map((id) => digests?.[id]),
        ...(hasExpected ? [expected] : []),
        note,
        ...(hasOtherSize ? [otherSize?.toString()] : []),
      ]),
    ),
  ];
}

/** Quoting does not stop a spreadsheet from running a cell that looks like a formula; an apostrophe does. */
function csvCell(text = ''): string {
  const guarded = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text;
  return `"${spellRawName(guarded).replaceAll('"', '""')}"`;
}
