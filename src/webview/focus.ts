import { useLayoutEffect } from 'preact/hooks';

let focused: { element: HTMLElement; itemId: string | undefined } | undefined;

addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement) focused = { element: target, itemId: target.closest('.item')?.id };
});

// The editor gives the focus back to the page as a whole, as after a quick pick or a file that was opened from a row.
addEventListener('focus', () => {
  if (document.activeElement === document.body) focused?.element.focus({ preventScroll: true });
});

/** When the focused control goes away, the focus moves to its item, or to the newest one, and not back to the very top. */
export function useKeptFocus(): void {
  useLayoutEffect(() => {
    if (!focused || focused.element.isConnected || !document.hasFocus()) return;
    const item = document.getElementById(focused.itemId ?? '') ?? document.querySelector('.item');
    (item ?? document).querySelector('button')?.focus();
  });
}
