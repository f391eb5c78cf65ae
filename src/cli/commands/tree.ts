import { UsageError } from '../../common/errors';
import { formatSize } from '../../common/text';
import { readRange } from '../../digests/bytes';
import { refuseToOverwrite } from '../../engine/disk/disk';
import { nodePaths as path } from '../../engine/disk/node-paths';
import type { Backend } from '../../engine/engine';
import type { Span } from '../../engine/trees';
import { locateDamage, verifyRange, type Damage } from '../../integrity/locate';
import { repair } from '../../integrity/repair';
import {
  createTree,
  describeRootOrigin,
  findTrust,
  MissingTree,
  TREE_FORMATS,
  treeOutputs,
  type Trust,
} from '../../integrity/tree-files';
import { defineCommand, FORCE_FLAG, JSON_FLAG, oneOf, type Values } from '../command';
import { printJson, printLines, progressBar } from '../terminal';

const TRUST_FLAGS = {
  tree: { value: 'FILE', help: 'FILE.obao4 or FILE.obao unless given' },
  root: { value: 'HASH', help: 'the trusted BLAKE3 hash; from FILE.b3 unless given' },
  ...JSON_FLAG,
} as const;

const create = defineCommand({
  name: 'tree create',
  summary: 'Write an integrity tree, and its root to FILE.b3',
  section: 'more',
  operands: 'FILE',
  arity: [1, 1],
  flags: {
    format: { value: 'FORMAT', help: 'obao4 (16 KiB groups, the default) or obao (standard Bao)' },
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
  summary: 'List the damaged byte ranges of a file',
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
  summary: 'Verify one range, reading only its groups',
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
  summary: 'Assemble a good file from damaged or partial copies',
  section: 'more',
  operands: 'FILE --from COPY… --output NEW',
  arity: [1, Infinity],
  flags: {
    from: { value: 'COPY…', repeats: true, help: 'other copies; none is changed' },
    output: { short: 'o', value: 'NEW', help: 'give the same again to resume' },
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
        ...(result.resumedBytes > 0 ? [`Resumed with ${formatSize(result.resumedBytes)} already right.`] : []),
        ...result.sources.map(({ path, bytes, error }) => `${path}: ${error ?? `gave ${formatSize(bytes)}`}`),
        ...spanLines('lacking', result.lacking),
        result.isComplete
          ? `Repaired: ${result.path} matches the root.`
          : `Incomplete: the good parts are kept in ${result.path}. Run again with other copies.`,
      ]);
    }
    return result.isComplete ? 0 : 1;
  },
});

export const treeCommands = [create, locate, range, repairCommand];

async function trustFor(backend: Backend, file: string, { tree, root }: Values<typeof TRUST_FLAGS>): Promise<Trust> {
  try {
    return await findTrust(backend, path.resolve(file), {
      tree: tree === undefined ? undefined : path.resolve(tree),
      root,
    });
  } catch (error) {
    const advice = 'A tree must come from a good copy, by "tree create". If you have one elsewhere, give --tree.';
    throw error instanceof MissingTree ? new MissingTree(`${error.message} ${advice}`) : error;
  }
}

async function printDamage(
  { disk }: Backend,
  file: string,
  damage: Damage,
  trust: Trust,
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
