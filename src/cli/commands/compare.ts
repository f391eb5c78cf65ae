import { nodePaths as path } from '../../engine/disk/node-paths';
import { compare } from '../../folders/compare';
import { nameOf, type ComparisonResult } from '../../folders/comparison';
import { summarizeComparison, summarizeContents, toPublicComparison } from '../../present/comparison';
import { defineCommand, JSON_FLAG } from '../command';
import { FILTER_FLAGS, filterFrom, reportSkipped, reportExcluded, warnOfUnusedExcludes } from '../exclusion';
import { printToStderr, printResult, progressBar } from '../terminal';

export const compareCommand = defineCommand({
  name: 'compare',
  summary: 'Compare two files, folders or archives',
  section: 'main',
  examples: ['photos backup/photos', 'release.zip release'],
  operands: 'A B',
  arity: [2, 2],
  flags: {
    all: { help: 'also list the files that are identical' },
    unpack: { help: 'for two archives: compare only the names and contents of their files' },
    metadata: { help: 'also compare permissions and empty folders' },
    ...FILTER_FLAGS,
    ...JSON_FLAG,
  },
  async run(flags, [a = '', b = ''], backend) {
    const { unpack, metadata, all = false } = flags;
    const options = { unpack, metadata, filter: filterFrom(flags), onProgress: progressBar() };
    const comparison = await compare(backend, path.resolve(a), path.resolve(b), options);
    const { contents } = comparison;
    // Indent the lines about archive members, so that a script does not mistake them for lines about A and B.
    const inside = contents
      ? [...linesOf(contents, [a, b], all), ...contents.notes, summarizeContents(contents, [a, b])]
      : [];
    await printResult(flags.json, toPublicComparison(comparison), [
      ...linesOf(comparison, [a, b], all),
      ...inside.map((line) => `  ${line}`),
      summarizeComparison(comparison, [a, b]),
    ]);
    if (!flags.json) for (const note of comparison.notes) printToStderr(note);
    await warnOfUnusedExcludes(flags, (contents ?? comparison).leftOut);
    reportExcluded((contents ?? comparison).leftOut);
    reportSkipped((contents ?? comparison).skipped);
    return comparison.isSame ? 0 : 1;
  },
});

function linesOf({ pairs }: ComparisonResult, [a, b]: readonly [string, string], showsSame: boolean): string[] {
  const words = {
    same: 'same',
    different: 'different',
    moved: 'moved',
    onlyLeft: `only in ${a}`,
    onlyRight: `only in ${b}`,
  };
  return pairs
    .filter(({ relation }) => showsSame || relation !== 'same')
    .map((pair) => {
      const to = pair.relation === 'moved' ? ` -> ${pair.right?.name ?? ''}` : '';
      return `${words[pair.relation]}: ${nameOf(pair)}${to}${pair.note === undefined ? '' : ` (${pair.note})`}`;
    });
}
