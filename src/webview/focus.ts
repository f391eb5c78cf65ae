import { useLayoutEffect } from 'preact/hooks';

let focused: { element: HTMLElement; itemId: string | undefined } | undefined;

addEventListener('focusin', ({ target }) => {
  if (target instanceof HTMLElement) focused = { element: target, itemId: target.closest('.item')?.id };
});

// Restore the focused control. After a quick pick, or after opening a file from a row, the editor returns the focus
// only to the page as a whole.
addEventListener('focus', () => {
  if (document.activeElement === document.body) focused?.element.focus({ preventScroll: true });
});

/**
 * When the focused control is removed, moves the focus to its item or to the newest item, instead of the top of the
 * page.
 */
export function useFocusRestore(): void {
  useLayoutEffect(() => {
    if (!focused || focused.element.isConnected || !document.hasFocus()) return;
    const item = document.getElementById(focused.itemId ?? '') ?? document.querySelector('.item');
    (item ?? document).querySelector('button')?.focus();
  });
}
