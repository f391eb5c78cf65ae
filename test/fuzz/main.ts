// npm run fuzz: each parser on random input for HASHWRIGHT_FUZZ_MINUTES, ten unless given.
import fc from 'fast-check';
import { run } from '../../scripts/lib/run.mjs';
import { checksumFilesParse, embeddedDigestsParse, pastedDigestsParse } from '../support/arbitraries';
import { inProject } from '../support/product';
import { signaturesParse } from '../support/signed-arbitraries';
import { pastedSignersParse, sigstoreFilesParse } from '../support/sigstore-arbitraries';

const milliseconds = Number(process.env.HASHWRIGHT_FUZZ_MINUTES ?? 10) * 60_000;
const inRust = (filter: string) => (seed: number) => {
  const env = {
    ...process.env,
    HASHWRIGHT_FUZZ_SEED: String(seed),
    HASHWRIGHT_FUZZ_CASES: filter === 'framing' ? '20000' : '400',
  };
  run('cargo', ['test', '--locked', '--quiet', filter], {
    cwd: inProject('sidecar'),
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return Number(env.HASHWRIGHT_FUZZ_CASES);
};
const inTypeScript =
  (property: fc.IAsyncProperty<never>, numRuns = 20_000) =>
  (seed: number) =>
    fc.assert(property, { seed, numRuns }).then(() => numRuns);

const TARGETS = {
  'checksum files': inTypeScript(checksumFilesParse),
  'digests inside other files': inTypeScript(embeddedDigestsParse),
  'pasted digests': inTypeScript(pastedDigestsParse),
  'keys and signatures': (seed: number) => inTypeScript(signaturesParse())(seed),
  'Sigstore files': async (seed: number) => inTypeScript(await sigstoreFilesParse(), 2000)(seed),
  'pasted signers': async (seed: number) => inTypeScript(await pastedSignersParse())(seed),
  'Bao input': inRust('a_damaged_'),
  'the message reader': inRust('framing'),
};
for (const [name, round] of Object.entries(TARGETS).filter(([name]) => name.match(process.env.HASHWRIGHT_GREP ?? ''))) {
  const first = Date.now() % 1_000_000_000;
  console.log(`${name}: from seed ${first}`);
  let cases = 0;
  for (let seed = first, end = Date.now() + milliseconds; Date.now() < end; seed++) cases += await round(seed);
  console.log(`${name}: ${cases} cases, no failure`);
}
