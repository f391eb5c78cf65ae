import path from 'node:path';
import { describeLeftOut, filterOf, type Filter, type Globs } from '../engine/filter';
import { describeError, type FailedFile } from '../engine/results';
import { complain } from './terminal';

export const FILTER_FLAGS = {
  exclude: { value: 'GLOB', repeats: true, help: 'leave out what matches, as .hashwrightignore files do' },
  include: { value: 'GLOB', repeats: true, help: 'leave out the files that do not match' },
} as const;

export const GITIGNORE_FLAG = { gitignore: { help: 'also leave out what .gitignore files do' } } as const;

export function filterFrom(flags: Globs): Filter {
  return filterOf(flags, path);
}

export function tellLeftOut(names: readonly string[], count?: number): void {
  for (const line of describeLeftOut(names, count)) complain(line);
}

export function reportSkipped(skipped: readonly FailedFile[]): void {
  for (const { path, error } of skipped) complain(`skipped ${path}: ${describeError(error)}`);
}
