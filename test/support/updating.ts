import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { planChecksumFiles } from '../../src/checksums/writing/create';
import { conventionalName, type LineFormat } from '../../src/checksums/writing/write';
import { requireAlgorithm } from '../../src/digests/catalogue';
import { editsFor } from '../../src/update/changes';
import { applyEdits } from '../../src/update/edits';
import { cli } from './command-line';
import { backdate, folderWith, type Files } from './files';
import { backend } from './product';
import { verify } from './verifying';

export async function create(folder: string, format: LineFormat, id: string, options = {}) {
  const algorithm = requireAlgorithm(id);
  const output = path.join(folder, conventionalName(format, algorithm));
  const plan = await planChecksumFiles(backend, {
    paths: [folder],
    algorithms: [algorithm],
    format,
    outputs: [output],
    ...options,
  });
  for (const { path, pieces } of plan.outputs) await backend.disk.replace(path, pieces);
  return { ...plan, output, text: existsSync(output) ? readFileSync(output, 'utf8') : '' };
}

export async function audit(folder: string, name: string, purpose = 'report') {
  const report = await verify(folder, name, { audit: { purpose, filter: undefined, honourGitignore: false } });
  return { ...report, ...report.audit };
}

export async function update(files: Files, name: string) {
  const folder = folderWith(files);
  const before = await audit(folder, name, 'update');
  const plan = editsFor(before, before.audit);
  const text = applyEdits(before.list.lines.slice(), plan.edits);
  writeFileSync(path.join(folder, name), text);
  const { added, moved, removed, updated } = plan.changes;
  const counts = { updated: updated.length, removed: removed.length, renamed: moved.length, added: added.length };
  return { ...plan, counts, text, list: before.list, after: await audit(folder, name) };
}

export const textOf = (folder: string, name = 'SHA256SUMS') => readFileSync(path.join(folder, name), 'utf8');
export const json = async (folder: string, ...args: string[]) => {
  const { status, stdout } = await cli(folder, [...args, '--json']);
  return { status, ...JSON.parse(stdout) };
};
/** The list is a day old. Its files are new, but for the `older` ones. */
export const archive = (files: Files, ...older: string[]) =>
  backdate(backdate(folderWith(files), 1, 'SHA256SUMS'), 2, ...older);
