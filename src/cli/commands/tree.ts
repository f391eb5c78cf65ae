import { UsageError } from '../../common/errors';
import { formatSize } from '../../common/text';
import { readRange } from '../../digests/bytes';
import { refuseToOverwrite } from '../../engine/disk/disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import type { Backend } from '../../engine/engine';
import type { Span } from '../../engine/trees';
import { locateDamage, verifyRange, type DamageReport } from '../../integrity/locate';
import { repair } from '../../integrity/repair';
import {
  createTree,
  describeRootOrigin,
  findTreeAndRoot,
  MissingTreeError,
  TREE_FORMATS,
  treeOutputs,
  type TreeAndRoot,
} from '../../integrity/tree-files';
import { defineCommand, FORCE_FLAG, JSON_FLAG, oneOf, type FlagValues } from '../command';
import { printJson, printLines, progressBar } from '../terminal';

const TRUST_FLAGS = {
  tree: { value: 'FILE', help: 'the integrity tree (default: FILE.obao4 or FILE.obao)' },
  root: { value: 'HASH', help: "the good file's BLAKE3 hash (default: read from FILE.b3)" },
  ...JSON_FLAG,
} as const;

const create = defineCommand({
  name: 'tree create',
  summary: 'Save the hash of each part of a file (an integrity tree)',
  section: 'more',
  operands: 'FILE',
  arity: [1, 1],
  flags: {
    format: { value: 'FORMAT', help: 'obao4 (16 KiB parts, the default) or obao (standard Bao)' },
    ...FORCE_FLAG,
    ...JSON_FLAG,
  },
  async run(flags, [name = ''], backend) {
    const file = path.resolve(name);
    const format = oneOf('format', flags.format ?? 'obao4', TREE_FORMATS);
    if (!flags.force) await refuseToOverwrite(backend.disk, Object.values(treeOutputs(file, format)));
    const created = await createTree(backend, file, format, { onProgress: progressBar() });
    await (flags.json ? printJson(created) : printLines([`${created.root}  ${name}`]));
    return 0;
  },
});

const locate = defineCommand({
  name: 'tree locate',
  summary: 'Find the damaged parts of a file, using its integrity tree',
  section: 'more',
  operands: 'FILE',
  arity: [1, 1],
  flags: TRUST_FLAGS,
  async run(flags, [name = ''], backend) {
    const trust = await trustFor(backend, name, flags);
    return printDamage(
      backend,
      path.resolve(name),
      await locateDamage(backend, path.resolve(name), trust, { onProgress: progressBar() }),
      trust,
      flags.json,
    );
  },
});

const range = defineCommand({
  name: 'tree verify-range',
  summary: 'Verify one byte range of a file, without reading the rest',
  section: 'more',
  operands: 'FILE START-END|START+LENGTH|START-',
  arity: [2, 2],
  flags: TRUST_FLAGS,
  async run(flags, [name = '', text = ''], backend) {
    const range = readRange(text);
    const trust = await trustFor(backend, name, flags);
    return printDamage(
      backend,
      path.resolve(name),
      await verifyRange(backend, path.resolve(name), trust, range, { onProgress: progressBar() }),
      trust,
      flags.json,
    );
  },
});

const repairCommand = defineCommand({
  name: 'tree repair',
  summary: 'Build a good file from damaged or partial copies',
  section: 'more',
  operands: 'FILE --from COPY… --output NEW',
  arity: [1, Infinity],
  flags: {
    from: { value: 'COPY…', repeats: true, help: 'other copies of the file, which are not changed' },
    output: { short: 'o', value: 'NEW', help: 'the repaired file to write; use the same name again to resume' },
    ...TRUST_FLAGS,
    ...FORCE_FLAG,
  },
  async run(flags, [name = '', ...moreCopies], backend) {
    if (flags.output === undefined) throw new UsageError('--output is required');
    const output = path.resolve(flags.output);
    const copies = [name, ...(flags.from ?? []), ...moreCopies].map((copy) => path.resolve(copy));
    const trust = await trustFor(backend, name, flags);
    if (!flags.force && !copies.includes(output)) await refuseToOverwrite(backend.disk, [output]);
    const result = await repair(backend, copies, trust, output, { onProgress: progressBar() });
    if (flags.json) await printJson({ ...result, ...trust });
    else {
      await printLines([
        describeRootOrigin(backend.disk, trust, path.resolve(name)),
        ...(result.resumedBytes > 0
          ? [`Resumed an earlier repair, which had already restored ${formatSize(result.resumedBytes)}.`]
          : []),
        ...result.sources.map(({ path, bytes, error }) => `${path}: ${error ?? `${formatSize(bytes)} used`}`),
        ...spanLines('lacking', result.lacking),
        result.isComplete
          ? `Repaired: ${result.path} matches the saved hash.`
          : `Incomplete: the undamaged parts are saved in ${result.path}. Run this again with other copies.`,
      ]);
    }
    return result.isComplete ? 0 : 1;
  },
});

export const treeCommands = [create, locate, range, repairCommand];

async function trustFor(
  backend: Backend,
  file: string,
  { tree, root }: FlagValues<typeof TRUST_FLAGS>,
): Promise<TreeAndRoot> {
  try {
    return await findTreeAndRoot(backend, path.resolve(file), {
      tree: tree === undefined ? undefined : path.resolve(tree),
      root,
    });
  } catch (error) {
    const advice =
      'Make one from an undamaged copy with "hashwright tree create", or use --tree if you have one elsewhere.';
    throw error instanceof MissingTreeError ? new MissingTreeError(`${error.message} ${advice}`) : error;
  }
}

async function printDamage(
  { disk }: Backend,
  file: string,
  damage: DamageReport,
  trust: TreeAndRoot,
  asJson: boolean | undefined,
): Promise<number> {
  const spans = [
    ...spanLines('bad', damage.bad),
    ...spanLines('unknown', damage.unknown),
    ...spanLines('tree', damage.treeDamage),
  ];
  await (asJson
    ? printJson({ ...damage, ...trust })
    : printLines([...spans, ...damage.findings, describeRootOrigin(disk, trust, file)]));
  return damage.verdict === 'intact' ? 0 : 1;
}

function spanLines(label: string, spans: readonly Span[]): string[] {
  return spans.map(({ start, end }) => `${label} ${start}-${end - 1} (${end - start} bytes)`);
}
