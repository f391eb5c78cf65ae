import { useLayoutEffect } from 'preact/hooks';

let focused: { element: Element; itemId: string | undefined } | undefined;

addEventListener('focusin', ({ target }) => {
  if (target instanceof Element) focused = { element: target, itemId: target.closest('.item')?.id };
});

/** When the focused control goes away, the focus moves to its item, or to the newest one, and not back to the very top. */
export function useKeptFocus(): void {
  useLayoutEffect(() => {
    if (!focused || focused.element.isConnected || !document.hasFocus()) return;
    const item = document.getElementById(focused.itemId ?? '') ?? document.querySelector('.item');
    (item ?? document).querySelector('button')?.focus();
  });
}
