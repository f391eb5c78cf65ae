import type { Places } from './engines/places';
import type { InlineChecking } from './inline/inline-checking';
import type { Panel } from './panel/panel';
import type { Recent } from './recent';
import type { StatusBar } from './status-bar';

/** What commands work with. */
export interface Services {
  readonly places: Places;
  readonly panel: Panel;
  readonly inline: InlineChecking;
  readonly recent: Recent;
  readonly statusBar: StatusBar;
}
