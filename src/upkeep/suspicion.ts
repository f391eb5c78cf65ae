import type { SurveyOptions } from './survey-types';

/** Tells the files that are to be taken for decay if they are older than the list. */
export function suspicion({ acceptOlder, accept = [] }: SurveyOptions): (file: { readonly name: string }) => boolean {
  const plain = (name: string): string => name.replace(/^\.\//, '');
  const accepted = new Set(accept.map(plain));
  return ({ name }) => !acceptOlder && !accepted.has(plain(name));
}
