// `hashwright -c`, for scripts that were written for `sha256sum -c`.
import { ESCAPED } from '../../checksums/reading/name-codecs';
import { escapeControls } from '../../common/text';
import type { ResultBatch } from '../../verify';
import { CHECK_FLAGS } from '../check-flags';
import { checkAll } from '../checking';
import { defineCommand } from '../command';
import { printToStderr, print } from '../terminal';

const WORDS: Partial<Record<ResultBatch['status'], string>> = { ok: 'OK', mismatch: 'FAILED' };

export const checkAsCoreutils = defineCommand({
  name: '-c',
  summary: 'Check as sha256sum -c does, with names relative to the current folder',
  section: 'more',
  examples: ['SHA256SUMS'],
  operands: '[CHECKSUM_FILE…]',
  arity: [0, Infinity],
  flags: { check: { short: 'c', help: 'select this command' }, ...CHECK_FLAGS },
  run: (flags, inputs, backend) => checkAll(flags, inputs.length > 0 ? inputs : ['-'], backend, printAsCoreutils),
});

/** Prints results on standard output exactly as sha256sum does. Any extra information goes to standard error. */
function printAsCoreutils(batches: readonly ResultBatch[]): Promise<void> {
  const lines = batches.flatMap(({ names, status, note }) =>
    names.map((name) => {
      const reason = note ?? (status === 'missing' ? 'No such file or directory' : undefined);
      if (reason !== undefined) printToStderr(`${name}: ${reason}`);
      const word = WORDS[status] ?? 'FAILED open or read';
      const escapedName = name.includes('\n') ? `\\${ESCAPED.write(name) ?? name}` : name;
      return `${process.stdout.isTTY ? escapeControls(escapedName) : escapedName}: ${word}\n`;
    }),
  );
  return print(lines.join(''));
}
