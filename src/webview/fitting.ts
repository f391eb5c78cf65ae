// Shortens text to fit a column. CSS can truncate only the end of the text, which is where file names differ most.
import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

const SHOWN_PREFIX_LENGTH = 9;

let context: CanvasRenderingContext2D | null | undefined;

/** Measures the width of the text in pixels, in the panel's font. */
export function widthOf(text: string): number {
  if (context === undefined) {
    const { fontSize, fontFamily } = getComputedStyle(document.body);
    context = document.createElement('canvas').getContext('2d');
    if (context) context.font = `${fontSize} ${fontFamily}`;
  }
  return Math.ceil(context?.measureText(text).width ?? 0);
}

/**
 * Replaces the middle of the text with an ellipsis so that it fits. It keeps twice as much of the end as of the start.
 */
export function truncateMiddle(text: string, width: number, measure: (text: string) => number = widthOf): string {
  if (measure(text) <= width) return text;
  const characters = Array.from(text);
  const keeping = (count: number): string => {
    const start = Math.floor(count / 3);
    return `${characters.slice(0, start).join('')}…${characters.slice(characters.length - (count - start)).join('')}`;
  };
  let maxFitting = 0;
  let tooMany = characters.length;
  while (tooMany - maxFitting > 1) {
    const middle = (maxFitting + tooMany) >> 1;
    if (measure(keeping(middle)) <= width) maxFitting = middle;
    else tooMany = middle;
  }
  return keeping(maxFitting);
}

/**
 * Shortens a name like `truncateMiddle`. If the result would look the same as a neighbouring row's name, it instead starts
 * shortly before the first difference.
 */
export function truncateName(name: string, neighbours: readonly string[], width: number, measure = widthOf): string {
  const shown = truncateMiddle(name, width, measure);
  const lookalike =
    shown === name
      ? undefined
      : neighbours.find((other) => other !== name && truncateMiddle(other, width, measure) === shown);
  if (lookalike === undefined) return shown;
  let shared = 0;
  while (name[shared] === lookalike[shared]) shared++;
  return `…${name.slice(Math.max(0, shared - SHOWN_PREFIX_LENGTH)).toWellFormed()}`;
}

/** Tracks the inner size of the element that `selector` finds under `parent`. */
export function useSize(parent: RefObject<HTMLElement>, selector: string): { width: number; height: number } {
  const [size, setSize] = useState({ width: innerWidth, height: innerHeight });
  useLayoutEffect(() => {
    const element = parent.current?.querySelector(selector);
    if (!element) return undefined;
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return size;
}
