import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { cli } from '../../../support/command-line';
import { noise } from '../../../support/files';
import { shows } from '../../../support/gestures';
import { editorWith } from '../../../support/shared-editor';

const IMAGE = noise(100_000);
const damagedAt = (start: number) => noise(100_000).fill(0, start, start + 99);

describe('an integrity tree', () => {
  it('is not replaced by that of a damaged file, neither by checking again nor by creating it again', async () => {
    const code = await editorWith({ 'disk.img': IMAGE });
    await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
    await shows(code.item('disk.img'), 'Created disk.img.obao4');
    const saved = [code.read('disk.img.b3'), code.read('disk.img.obao4')];
    code.write({ 'disk.img': damagedAt(9) });
    await code.button('Check again').click();
    await shows(code.item('disk.img'), /^(?!.*Saved hash).*16.0 KiB of damaged data/s);

    await code.button('Clear all').click();
    await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
    await shows(code.dialog, /disk\.img does not match disk\.img\.b3.*files that you need for a repair/s);
    await code.page.keyboard.press('Enter');
    await shows(code.item('disk.img'), '16.0 KiB of damaged data');
    assert.deepEqual([code.read('disk.img.b3'), code.read('disk.img.obao4')], saved);
  });

  it('is asked for once, even across a reload, and repairs from the selected copies, also under the name of a deleted file', async () => {
    const code = await editorWith({ 'disk.img': IMAGE, 'usb.img': damagedAt(50_000) });
    await cli(code.folder, ['tree', 'create', 'disk.img']);
    mkdirSync(code.at('safe'));
    for (const name of ['disk.img.obao4', 'disk.img.b3']) renameSync(code.at(name), code.at(`safe/${name}`));
    code.write({ 'disk.img': damagedAt(9) });
    await code.file('safe').waitFor();
    await code.rightClick('disk.img', 'Hashwright', 'Locate Damage');
    await code.pressInDialog('Choose an Integrity Tree…');
    await code.choosePath('The integrity tree of', code.at('safe/disk.img.obao4'));
    await shows(code.item('disk.img'), /damaged data.*the hash in safe\/disk\.img\.b3/s);

    await code.page.waitForTimeout(1000);
    await code.reload();
    await shows(code.item('disk.img'), 'before the window was reloaded');
    await code.rightClick('disk.img', 'Hashwright', 'Create Integrity Tree');
    await shows(code.dialog, 'does not match safe/disk.img.b3');
    await code.pressInDialog('Cancel');

    await code.select('disk.img', 'usb.img');
    await code.rightClick('disk.img', 'Hashwright', 'Repair from Copies…');
    await code.choosePath('Save the repaired', code.at('whole.img'));
    await shows(code.item('whole.img'), /Repaired.*usb\.img: 16.0 KiB used/s);

    rmSync(code.at('disk.img'));
    await code.button('Run again: disk.img').click();
    await shows(code.item('disk.img'), 'Start again');
    await code.item('disk.img').getByRole('button', { name: 'Repair from Copies…' }).click();
    await code.choosePath('Other copies', code.at('whole.img'));
    await code.choosePath('Save the repaired', code.at('disk.img'));
    await shows(code.item('disk.img').first(), 'Repaired');
    assert.ok(readFileSync(code.at('disk.img')).equals(IMAGE));
  });
});
