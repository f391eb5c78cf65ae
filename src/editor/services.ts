import type { Places } from './engines/places';
import type { InlineChecking } from './inline/inline-checking';
import type { Panel } from './panel/panel';
import type { Recent } from './recent';
import type { StatusBar } from './status-bar';
import type { TrustedKeys } from './trusted-keys';

/** The services that commands use. */
export interface Services {
  readonly places: Places;
  readonly keys: TrustedKeys;
  readonly panel: Panel;
  readonly inline: InlineChecking;
  readonly recent: Recent;
  readonly statusBar: StatusBar;
}
