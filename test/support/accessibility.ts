// axe-core's rules, on the real panel in the editor's theme.
import axe from 'axe-core';
import assert from 'node:assert/strict';
import type { FrameLocator } from 'playwright-core';

/** The panel is one part of the editor's page, which has the top-level heading. */
const OPTIONS = { rules: { 'page-has-heading-one': { enabled: false } } };

export async function assertAccessible(panel: FrameLocator) {
  const frame = await (await panel.locator('main').elementHandle()).ownerFrame();
  await frame.evaluate(axe.source);
  const { violations, passes } = await frame.evaluate((options) => globalThis.axe.run(document, options), OPTIONS);
  assert.ok(passes.length > 10);
  assert.deepEqual(
    violations.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
    [],
  );
}
