// The installed VSIX, used with mouse and keyboard.
import { useEverydayWorkbench } from '../support/everyday';
import { workflows } from './editor/commands';
import { textAndKeys } from './editor/commands/hash-text';
import { verifying } from './editor/inline';
import { hostileNames } from './editor/messages';
import { hashing } from './editor/panel';
import { statusBar } from './editor/status-bar';
import { staleness } from './freshness';

describe('the installed extension', () => {
  useEverydayWorkbench();
  hashing();
  verifying();
  statusBar();
  textAndKeys();
  workflows();
  hostileNames();
  staleness();
});
