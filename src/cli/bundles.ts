const BUNDLES = new Map([
  ['hash', 'hash'],
  ['check', 'check'],
  ['-c', 'check'],
  ['create', 'create'],
]);

/** The smallest bundle of `programs/` that has this command, as a file name in `dist/`. */
export function bundleFor(command: string): string {
  return `cli-${BUNDLES.get(command) ?? 'all'}.js`;
}
