import type { Engine } from './engine';
import type { HashedFile } from './results';

/** Hashes a file with those of the algorithms that the engine has. Returns `undefined` if it has none, or cannot read it. */
export async function hashWithAvailable(
  engine: Engine,
  path: string,
  wanted: readonly string[],
  options: Parameters<Engine['hashFiles']>[2],
): Promise<HashedFile | undefined> {
  const lacking = await engine.lacks(wanted);
  const algorithms = wanted.filter((id) => !lacking.includes(id));
  const [file] = algorithms.length > 0 ? await engine.hashFiles([path], algorithms, options) : [];
  return file?.error ? undefined : file;
}
