// A program written against a release keeps working. Anything may be added, and sentences may be reworded.
import assert from 'node:assert/strict';
import { cli } from '../../support/command-line';
import { assertIncludes, assertOffers, assertSameOutput, assertSameValue } from '../../support/compatibility';
import { api } from '../../support/product';
import { rawSidecar } from '../../support/raw-sidecar';
import { released, RELEASES, scenariosOf } from '../../support/released';
import { apiFunctions, commandIds, flagsOf, settings } from '../../support/surface';
import { replay } from '../../support/transcripts';

for (const version of RELEASES) {
  describe(`what ${version} offered`, () => {
    const surface = released(version, 'surface');

    it('is still there: commands and settings', () => {
      assertOffers(commandIds(), surface.commands);
      for (const [name, { enum: choices = [], ...setting }] of Object.entries(surface.settings)) {
        assertIncludes({ name, ...settings()[name] }, { name, ...setting });
        assertOffers(settings()[name].enum ?? [], choices, name);
      }
    });

    it('is still there: the functions of the API', () => assertOffers(apiFunctions(), surface.api));

    it('is still there: algorithms', async () => {
      const inApi = api().algorithms();
      const inJson = JSON.parse((await cli('.', ['algorithms', '--json'])).stdout);
      const inText = (await cli('.', ['algorithms'])).stdout.match(/^\S+/gm);
      for (const ids of [inApi.map(({ id }) => id), inJson.map(({ id }) => id), inText])
        assertOffers(ids, surface.algorithms);
      for (const details of surface.algorithmDetails ?? []) {
        const { id, label, length, strength } = details;
        const isThisOne = (algorithm) => algorithm.id === id;
        assertSameValue(inJson.find(isThisOne), details);
        assertSameValue(inApi.find(isThisOne), { id, label, length, strength });
      }
    });

    it('is still there: flags', async () => {
      // `-a --algorithm VALUE` promises `-a VALUE` and `--algorithm VALUE`.
      const spellings = (flag: string) =>
        flag.match(/-\S+/g).map((name) => name + (flag.endsWith('VALUE') ? ' VALUE' : ''));
      for (const [command, flags] of Object.entries(surface.flags))
        assertOffers((await flagsOf(command)).flatMap(spellings), flags.flatMap(spellings), command);
    });

    it("is still there: the sidecar's methods", async () => {
      const { child, ask } = rawSidecar();
      await ask({ id: 0, method: 'initialize', params: {} });
      const isUnknown = async (method: string) =>
        (await ask({ id: method, method, params: {} })).error?.code === -32601;
      for (const method of surface.methods) assert.equal(await isUnknown(method), false, method);
      assert.ok(await isUnknown('hashwright/nonsense'));
      child.stdin.end();
    });

    // A scenario that the latest release recorded again has all the same answers there, so it is a slow case here.
    const repeated = version === RELEASES.at(-1) ? [] : scenariosOf(RELEASES.at(-1)).map(({ title }) => title);
    for (const scenario of scenariosOf(version)) {
      it(`gives the same answers: ${scenario.title}${repeated.includes(scenario.title) ? ' @slow' : ''}`, async () => {
        const recorded = [...scenario.steps];
        for await (const step of replay(scenario)) {
          if (step.command) assertSameOutput(step, recorded.shift());
          else assertSameValue(step, recorded.shift());
        }
        assert.deepEqual(recorded, []);
      });
    }
  });
}
