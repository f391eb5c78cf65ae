import { CHECK_FLAGS } from '../check-flags';
import { checkAll } from '../checking';
import { defineCommand } from '../command';

export const check = defineCommand({
  name: 'check',
  summary: 'Check the files in a checksum file, or in a whole folder',
  section: 'main',
  examples: ['SHA256SUMS', '--ignore-missing SHA256SUMS', '--report report.md backup'],
  operands: 'CHECKSUM_FILE|FOLDER… (- for standard input)',
  arity: [1, Infinity],
  flags: CHECK_FLAGS,
  run: (flags, inputs, backend) => checkAll(flags, inputs, backend),
});
