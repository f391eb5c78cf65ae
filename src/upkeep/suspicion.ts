import { likeness } from '../engine/disk/same-file';
import type { SurveyOptions } from './survey-types';

/** Tells the files that are to be taken for decay if they are older than the list. */
export function suspicion({ acceptOlder, accept = [] }: SurveyOptions): (file: { readonly name: string }) => boolean {
  const accepted = new Set(accept.map(plain));
  return ({ name }) => !acceptOlder && !accepted.has(plain(name));
}

/** Tells the files that another list has found decayed, however it spells them. */
export function suspectedElsewhere({
  decayed = new Set(),
}: SurveyOptions): (file: { readonly name: string }) => boolean {
  const alike = new Set([...decayed].map((name) => likeness(plain(name))));
  return ({ name }) => alike.size > 0 && alike.has(likeness(plain(name)));
}

function plain(name: string): string {
  return name.replace(/^(?:\.\/)+/, '');
}
