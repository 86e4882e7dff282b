import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { html } from './html.js';

/**
 * The browser's own dialog, which keeps the keyboard inside it.
 * @param {{ title: string, submit?: string, close: string, problem?: string, children: unknown,
 *   onSubmit: () => unknown, onClose: () => unknown }} props
 */
export function Dialog({ title, submit, close, problem, children, onSubmit, onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  const id = useId();
  useLayoutEffect(() => {
    const opened = dialog.current;
    opened?.showModal();
    return () => opened?.close();
  }, []);
  // What had the focus goes when the app replaces the view.
  useLayoutEffect(() => {
    if (!dialog.current?.contains(document.activeElement)) dialog.current?.querySelector('h2')?.focus();
  });
  /** @param {() => unknown} handle */
  const instead = (handle) => (/** @type {Event} */ event) => {
    event.preventDefault();
    handle();
  };
  return html`
    <dialog ref=${dialog} aria-labelledby=${id} onCancel=${instead(onClose)}>
      <form onSubmit=${instead(onSubmit)}>
        <h2 id=${id} tabindex="-1">${title}</h2>
        <div class="scroll">${children}</div>
        ${problem && html`<p class="notice problem" role="alert">${problem}</p>`}
        <footer>
          <button type="button" onClick=${onClose}>${close}</button>
          ${submit && html`<button type="submit" class="primary">${submit}</button>`}
        </footer>
      </form>
    </dialog>`;
}
