import { nodePaths as path } from '../../engine/disk/node-paths';
import type { ByteRange } from '../../engine/engine';
import { decode, encode, writeOutboard, writeSlice } from '../../integrity/bao';
import { readRoot } from '../../integrity/tree-files';
import { defineCommand, FORCE_FLAG, JSON_FLAG, parseWholeNumber, type CliCommand } from '../command';
import { readInput, withTempFolder, writeBytes, writeOutput } from '../streams';

const OUTPUT_FLAGS = { ...FORCE_FLAG, ...JSON_FLAG } as const;
const OUTBOARD_FLAG = {
  outboard: { value: 'FILE', help: "read Bao's hash tree from this file; INPUT is then the plain content" },
} as const;

function encoder(name: string, summary: string, write: typeof encode): CliCommand {
  return defineCommand({
    name,
    summary,
    section: 'advanced',
    operands: '[INPUT] [OUTPUT]',
    arity: [0, 2],
    flags: OUTPUT_FLAGS,
    run: ({ force, json }, [input = '-', output = '-'], backend) =>
      writeBytes(json, output, () =>
        withTempFolder(async (scratch) => {
          let root: string | undefined;
          await scratch.output(
            output,
            force,
            async (target) => (root = await write(backend, await scratch.input(input), target)),
          );
          return root;
        }),
      ),
  });
}

const decodeCommand = defineCommand({
  name: 'bao decode',
  summary: 'Verify a Bao encoding, and write its content',
  section: 'advanced',
  operands: 'HASH [INPUT] [OUTPUT]',
  arity: [1, 3],
  flags: { ...OUTBOARD_FLAG, ...OUTPUT_FLAGS },
  run: ({ outboard, force, json }, [hash = '', input = '-', output = '-'], backend) =>
    writeBytes(json, output, () =>
      withTempFolder(async (scratch) => {
        const root = readRoot(hash);
        if (outboard !== undefined)
          await writeSlice(backend, {
            input: await scratch.input(input),
            outboard: path.resolve(outboard),
            output: scratch.path('combined'),
          });
        const encoding = await readInput(outboard === undefined ? input : scratch.path('combined'));
        await writeOutput(output, decode(backend.engine, encoding, root), force);
      }),
    ),
});

const slice = defineCommand({
  name: 'bao slice',
  summary: 'Extract the part of a Bao encoding that verifies one byte range',
  section: 'advanced',
  operands: 'START COUNT [INPUT] [OUTPUT]',
  arity: [2, 4],
  flags: { ...OUTBOARD_FLAG, ...OUTPUT_FLAGS },
  run: ({ outboard, force, json }, [start, count, input = '-', output = '-'], backend) =>
    writeBytes(json, output, () =>
      withTempFolder((scratch) =>
        scratch.output(output, force, async (target) =>
          writeSlice(backend, {
            range: rangeOf(start, count),
            input: await scratch.input(input),
            outboard: outboard === undefined ? undefined : path.resolve(outboard),
            output: target,
          }),
        ),
      ),
    ),
});

const decodeSlice = defineCommand({
  name: 'bao decode-slice',
  summary: 'Verify a Bao slice, and write its content',
  section: 'advanced',
  operands: 'HASH START COUNT [INPUT] [OUTPUT]',
  arity: [3, 5],
  flags: OUTPUT_FLAGS,
  run({ force, json }, [hash = '', start, count, input = '-', output = '-'], { engine }) {
    const root = readRoot(hash);
    const range = rangeOf(start, count);
    return writeBytes(json, output, async () =>
      writeOutput(output, decode(engine, await readInput(input), root, range), force),
    );
  },
});

export const baoCommands = [
  encoder('bao encode', "Write a file's combined Bao encoding, and print its BLAKE3 hash", encode),
  encoder('bao outboard', "Write a file's Bao outboard encoding, and print its BLAKE3 hash", writeOutboard),
  decodeCommand,
  slice,
  decodeSlice,
];

function rangeOf(start: string | undefined, count: string | undefined): ByteRange {
  return { start: parseWholeNumber('START', start), length: parseWholeNumber('COUNT', count) };
}
