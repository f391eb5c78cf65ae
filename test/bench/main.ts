// npm run bench [-- --grep 'commands|folders|memory|targets|context|algorithms|latency|trees|upkeep|archives|editor'].
// It needs Linux and 4 GiB of disk.
import { cpus } from 'node:os';
import { engine } from '../support/product';
import { tool } from '../support/programs';
import { archives } from './archives';
import { commands, folders } from './commands';
import { editor } from './editor';
import { latency, trees } from './latency';
import { memory } from './memory';
import { algorithms, context, targets } from './throughput';
import { upkeep } from './upkeep';

// With this set, every start of Node first parses a file of certificates.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(
  `${cpus().length} cores of ${cpus()[0].model}; kernels for many files: ${JSON.stringify(await engine.request('kernels', {}))}`,
);
for (const peer of ['b3sum --version', 'rhash --version', 'openssl version'])
  console.log(tool('.', ...peer.split(' ')).trim());
// Latency comes before the trees swell this process, which slows its forks. The context ends by emptying the page cache.
for (const [name, section] of Object.entries({
  commands,
  folders,
  memory,
  targets,
  latency,
  trees,
  upkeep,
  archives,
  algorithms,
  context,
  editor,
})) {
  if (!name.match(process.env.HASHWRIGHT_GREP ?? '')) continue;
  console.log(`\n## ${name}\n`);
  await section();
}
