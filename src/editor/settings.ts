import { t } from '@vscode/l10n';
import * as vscode from 'vscode';
import { unique } from '../common/collections';
import { findAlgorithm } from '../digests/catalogue';
import type { PathRules } from '../engine/disk/disk';
import { filterOf, type Filter } from '../engine/filter';
import { showWarning } from './messages';

interface Settings {
  algorithms: readonly string[];
  hexCase: 'lower' | 'upper';
  'statusBar.enabled': boolean;
  'statusBar.algorithm': string;
  'statusBar.maxSizeMiB': number;
  'inline.enabled': boolean;
  'inline.budgetMiB': number;
  'inline.shortenDigests': boolean;
  'embedded.enabled': boolean;
  exclude: readonly unknown[];
  include: readonly unknown[];
  honourGitignore: boolean;
  explorerBadges: boolean;
  clipboardWatch: boolean;
  'history.enabled': boolean;
  threads: number;
  'io.mapping': string;
  'io.readers': string;
  'sidecar.path': string;
  'sigstore.trustedRoot': string;
}

const section = (): vscode.WorkspaceConfiguration => vscode.workspace.getConfiguration('hashwright');

/** The cached settings. Reading a setting from the editor takes up to a millisecond. */
const cache = new Map<string, unknown>();

/**
 * Clears the cache when the settings change. It must be registered before any other listener, which would otherwise see
 * the old values.
 */
export function watchSettings(): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration(() => {
    cache.clear();
  });
}

export function setting<Key extends keyof Settings>(key: Key): Settings[Key] {
  if (!cache.has(key)) cache.set(key, readSetting(key));
  return cache.get(key) as Settings[Key];
}

/** Reads a setting. A value of the wrong type is replaced with the default from `package.json`. */
function readSetting(key: keyof Settings): unknown {
  const value = section().get(key);
  const fallback = section().inspect(key)?.defaultValue;
  return typeof value === typeof fallback && Array.isArray(value) === Array.isArray(fallback) ? value : fallback;
}

/**
 * Changes a setting. It writes to the workspace settings if they define it, and to the user settings otherwise, so that
 * the change takes effect.
 */
export async function changeSetting<Key extends keyof Settings>(key: Key, value: Settings[Key]): Promise<void> {
  await section().update(key, value, section().inspect(key)?.workspaceValue === undefined);
}

export function onSettingChange(prefix: string, listener: () => void): vscode.Disposable {
  return vscode.workspace.onDidChangeConfiguration((event) => {
    if (event.affectsConfiguration(`hashwright.${prefix}`)) listener();
  });
}

const warnedAbout = new Set<unknown>();

/**
 * Returns the ids of the named algorithms, and warns once about each unknown name. If none is known, it returns
 * SHA-256.
 */
export function knownAlgorithms(names: readonly unknown[]): string[] {
  const ids = names.flatMap((name) => {
    const algorithm = findAlgorithm(String(name));
    if (!algorithm && !warnedAbout.has(name))
      showWarning(t('The unknown algorithm {0} in your settings was ignored.', String(name)));
    if (!algorithm) warnedAbout.add(name);
    return algorithm?.id ?? [];
  });
  return ids.length > 0 ? unique(ids) : ['sha256'];
}

export function chosenAlgorithms(): string[] {
  return knownAlgorithms(setting('algorithms'));
}

export function isUpperCase(): boolean {
  return setting('hexCase') === 'upper';
}

export function chosenFilter(rules: PathRules): Filter {
  const globs = (key: 'exclude' | 'include'): string[] =>
    setting(key).filter((glob): glob is string => typeof glob === 'string' && glob.trim() !== '');
  return filterOf({ exclude: globs('exclude'), include: globs('include') }, rules);
}
