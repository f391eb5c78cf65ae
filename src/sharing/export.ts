import { formatFor, writeLine } from '../checksums/writing/write';
import { unique } from '../common/collections';
import { CSV_START, csvLine } from '../common/csv';
import { compareUtf8 } from '../common/text';
import type { Algorithm } from '../digests/catalogue';

export interface ExportedResult {
  readonly name: string;
  readonly status: string;
  readonly size?: number | undefined;
  /** In a comparison, the size of the second file. */
  readonly otherSize?: number | undefined;
  readonly digests?: Readonly<Record<string, string>> | undefined;
  readonly expected?: string | undefined;
  readonly note?: string | undefined;
}

/** Formats results as the lines of a checksum file. Results that have no hash for `algorithm` are omitted. */
export function asChecksumLines(results: readonly ExportedResult[], algorithm: Algorithm, fileName: string): string[] {
  const format = formatFor('gnu', algorithm, fileName);
  return results
    .toSorted((a, b) => compareUtf8(a.name, b.name))
    .flatMap(({ name, digests }) => {
      const digest = digests?.[algorithm.id];
      return digest === undefined ? [] : `${writeLine(format, algorithm, digest, name) ?? ''}\n`;
    });
}

export function asJson(results: readonly ExportedResult[]): string[] {
  const lines = results.map(
    ({ name, status, size, otherSize, digests, expected, note }, index) =>
      `${index > 0 ? ',' : ''}\n  ${JSON.stringify({ name, status, size, otherSize, digests, expected, note })}`,
  );
  return ['[', ...lines, '\n]\n'];
}

export function asCsv(results: readonly ExportedResult[]): string[] {
  const algorithms = unique(results.flatMap(({ digests }) => Object.keys(digests ?? {})));
  const hasExpected = results.some(({ expected }) => expected !== undefined);
  const hasOtherSize = results.some(({ otherSize }) => otherSize !== undefined);
  return [
    CSV_START +
      csvLine([
        'name',
        'status',
        'size',
        ...algorithms,
        ...(hasExpected ? ['expected'] : []),
        'note',
        ...(hasOtherSize ? ['otherSize'] : []),
      ]),
    ...results.map(({ name, status, size, otherSize, digests, expected, note }) =>
      csvLine([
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
