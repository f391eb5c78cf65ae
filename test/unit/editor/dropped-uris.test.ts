import assert from 'node:assert/strict';
import { readUriList } from '../../../src/editor/dropped-uris';

const LIST = '# a comment\r\nfile:///c%3A/a.iso\r\nvscode-remote://ssh-remote%2Bbox/home/b.iso\r\n';

describe('dropped URIs', () => {
  it("on a remote host, keep the user's own files apart from the remote ones", () => {
    assert.deepEqual(readUriList(LIST, true), ['vscode-local:///c%3A/a.iso', 'file:///home/b.iso']);
  });

  it("stay as they are on the window's own side", () => {
    assert.deepEqual(readUriList(LIST, false), ['file:///c%3A/a.iso', 'vscode-remote://ssh-remote%2Bbox/home/b.iso']);
  });
});
