import type { Whereabouts } from '../checksums/finding/base';
import type { LoadOptions } from '../checksums/load';
import type { Changes } from '../checksums/writing/edit';
import type { Globs } from '../engine/filter';
import type { SurveyOptions } from './survey-types';

export interface UpdateRequest
  extends
    Globs,
    Pick<Whereabouts, 'base' | 'root' | 'isLiteral' | 'signal'>,
    Pick<LoadOptions, 'algorithm'>,
    Pick<SurveyOptions, 'acceptOlder' | 'accept' | 'lineEndings' | 'decayed' | 'kept'> {
  /** Has the last word on the text of each edit. */
  readonly respell?: ((text: string) => string) | undefined;
  /** Not even ignore files leave anything out. */
  readonly isUnfiltered?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly newOnly?: boolean | undefined;
  readonly honourGitignore?: boolean | undefined;
  readonly onProgress?: ((fraction: number) => void) | undefined;
}

/** The shape of `hashwright update --json` and of the API's result. */
export interface Updated extends Changes {
  /** `failed` for possible decay, and `incomplete` if anything was skipped or a line is bad. */
  verdict: 'ok' | 'failed' | 'incomplete';
  isWritten: boolean;
  /** The files that got their line endings back. */
  restored: string[];
  possibleDecay: string[];
  missing: string[];
  skipped: { name: string; message: string }[];
  problems: { line: number; message: string }[];
  leftOut: string[];
  notes: string[];
  resumed: number;
}
