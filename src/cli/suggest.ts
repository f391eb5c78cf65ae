import { distance } from 'fastest-levenshtein';

/**
 * Returns a "Did you mean…?" suffix for an error about an unknown word, or an empty string if no `known` word is
 * similar.
 */
export function suggestionFor(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase();
  const bare = (text: string): string => text.replace(/^-+/, '');
  const letters = (text: string): string => text.split('').sort().join('');
  const costOf = (name: string): number =>
    bare(typed).length > 2 && (name.startsWith(typed) || letters(name) === letters(typed)) ? 1 : distance(typed, name);
  const [best] = known.toSorted((a, b) => costOf(a) - costOf(b));
  const allowed = bare(typed).length < 4 ? 1 : Math.max(2, Math.floor(bare(typed).length / 3));
  return best !== undefined && costOf(best) <= allowed ? `. Did you mean '${best}'?` : '';
}
