// The installed VSIX, used with mouse and keyboard.
import { hashing } from './everyday/hashing';
import { hostileNames } from './everyday/hostile-names';
import { staleness } from './everyday/staleness';
import { textAndKeys } from './everyday/text-and-keys';
import { verifying } from './everyday/verifying';
import { workflows } from './everyday/workflows';
import { useEverydayWorkbench } from './everyday/workspace';

describe('the installed extension', () => {
  useEverydayWorkbench();
  hashing();
  verifying();
  textAndKeys();
  workflows();
  hostileNames();
  staleness();
});
