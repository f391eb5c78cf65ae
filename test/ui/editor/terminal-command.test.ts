import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, line } from '../../support/files';
import { editorWith } from '../../support/shared-editor';

describe("the hashwright command in the editor's terminal", () => {
  it('is there only while the setting is on', async () => {
    const code = await editorWith({ 'a b': 'abc' });
    const turn = (isOn: boolean) =>
      writeFileSync(
        path.join(code.profile, 'data/Machine/settings.json'),
        JSON.stringify({ 'hashwright.terminalCommand': isOn }),
      );
    let count = 0;
    const runInNewTerminal = async (command: string) => {
      const output = `output-${++count}`;
      await code.command('Terminal: Create New Terminal');
      await code.page.locator('.terminal.xterm.focus').waitFor();
      await code.page.keyboard.type(`cd ${code.prefix}; { ${command}; } >tmp; mv tmp ${output}; exit\n`);
      const text = await eventually(() => code.read(output));
      await code.page.locator('.terminal.xterm:visible').waitFor({ state: 'hidden' });
      return text;
    };
    const isFromExtension = async () => (await runInNewTerminal('command -v hashwright')).startsWith(code.profile);

    turn(true);
    await eventually(async () => assert.ok(await isFromExtension()));
    assert.equal(await runInNewTerminal('hashwright "a b"'), line('abc', 'a b'));
    turn(false);
    await eventually(async () => assert.ok(!(await isFromExtension())));
  });
});
