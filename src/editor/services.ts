import type { FileSystemContexts } from './engines/file-system-context';
import type { InlineChecking } from './inline/inline-checking';
import type { Panel } from './panel/panel';
import type { RecentHashes } from './recent';
import type { StatusBar } from './status-bar';
import type { TrustedKeys } from './trusted-keys';

/** The services that commands use. */
export interface Services {
  readonly fileSystems: FileSystemContexts;
  readonly keys: TrustedKeys;
  readonly panel: Panel;
  readonly inline: InlineChecking;
  readonly recent: RecentHashes;
  readonly statusBar: StatusBar;
}
