import { readFileSync } from 'node:fs';
import path from 'node:path';
import { update as updateList } from '../../src/update/update';
import { backend } from './product';
import { verify } from './verifying';

export const textOf = (folder: string, name: string) => readFileSync(path.join(folder, name), 'utf8');

/** The verdict, then each entry's name and status, then the problems. */
export async function outline(folder: string, name: string, options = {}) {
  const { verdict, rows, list } = await verify(folder, name, { root: folder, ...options });
  return [
    verdict,
    ...rows.map(({ name, status }) => `${name} ${status}`),
    ...list.problems.map(({ message }) => message),
  ];
}

/** Files that a test has just written are no younger than its list. */
export const update = (folder: string, name: string, options = {}) =>
  updateList(backend, path.join(folder, name), { root: folder, acceptOlder: true, ...options });
