import { readAtMost } from '../../engine/disk/disk';
import { blake3Of, buildSequence, readSequence, SEQUENCE_LAYOUTS } from '../../integrity/sequence';
import { readRoot } from '../../integrity/tree-files';
import { defineCommand, FORCE_FLAG, JSON_FLAG, oneOf } from '../command';
import { readInput, writeBytes, writeOutput } from '../streams';
import { printResult } from '../terminal';

const MAX_SEQUENCE_BYTES = 128 << 20;

const build = defineCommand({
  name: 'sequence build',
  summary: 'Join BLAKE3 hashes into a hash sequence',
  section: 'advanced',
  operands: '[HASH…]',
  arity: [0, Infinity],
  flags: {
    layout: { value: 'LAYOUT', help: 'iroh (the default) or counted (as in the blake3-bao library)' },
    output: { short: 'o', value: 'FILE', help: 'the file to write (default: standard output)' },
    ...FORCE_FLAG,
    ...JSON_FLAG,
  },
  run({ layout = 'iroh', output = '-', force, json }, hashes) {
    const bytes = buildSequence(hashes.map(readRoot), oneOf('layout', layout, SEQUENCE_LAYOUTS));
    return writeBytes(json, output, () => writeOutput(output, [bytes], force));
  },
});

const list = defineCommand({
  name: 'sequence list',
  summary: 'List the hashes in a hash sequence',
  section: 'advanced',
  operands: '[FILE]',
  arity: [0, 1],
  flags: JSON_FLAG,
  async run({ json }, [input = '-']) {
    const sequence = await load(input);
    await printResult(json, sequence, sequence.hashes);
    return 0;
  },
});

const hash = defineCommand({
  name: 'sequence hash',
  summary: "Print a sequence's identifier",
  section: 'advanced',
  operands: '[FILE]',
  arity: [0, 1],
  flags: { layout: { value: 'LAYOUT', help: "iroh or counted (default: the file's own layout)" }, ...JSON_FLAG },
  async run(flags, [input = '-'], { engine }) {
    const { hashes, layout } = await load(input);
    const digest = await blake3Of(
      engine,
      buildSequence(hashes, oneOf('layout', flags.layout ?? layout, SEQUENCE_LAYOUTS)),
    );
    await printResult(flags.json, { digest }, [digest]);
    return 0;
  },
});

export const sequenceCommands = [build, list, hash];

async function load(input: string): Promise<ReturnType<typeof readSequence>> {
  const bytes = await readAtMost(await readInput(input), MAX_SEQUENCE_BYTES);
  if (bytes.length > MAX_SEQUENCE_BYTES) throw new Error('A hash sequence may be at most 128 MiB.');
  return readSequence(bytes);
}
