import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { html } from './html.js';

/**
 * The list under a text box: arrows move through it, Enter picks and Escape closes it.
 * @template Item
 * @param {Item[]} items @param {(item: Item) => unknown} draw @param {(item: Item) => unknown} pick
 */
export function useListbox(items, draw, pick) {
  const id = useId();
  const [open, setOpen] = useState(false);
  const [active, setActive] = useState(-1);
  const shown = open ? items : [];
  useLayoutEffect(() => void document.getElementById(id)?.scrollIntoView({ block: 'nearest' }), [shown.length]);
  useLayoutEffect(
    () => void document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: 'nearest' }),
    [active],
  );

  /** @param {boolean} wanted */
  function show(wanted) {
    setOpen(wanted);
    setActive(-1);
  }

  /** @param {Event} event @param {Item} item */
  function take(event, item) {
    // Keeps the focus in the box, and Enter from submitting its form.
    event.preventDefault();
    show(false);
    pick(item);
  }

  /** @param {KeyboardEvent} event */
  function onKeyDown(event) {
    const item = shown[active];
    if (event.key === 'Enter' && item !== undefined) return take(event, item);
    if (event.key === 'Escape' && shown.length > 0) show(false);
    else if (event.key === 'ArrowDown') open ? setActive(Math.min(active + 1, items.length - 1)) : show(true);
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, 0));
    else return;
    event.preventDefault();
  }

  const box = {
    role: 'combobox',
    autocomplete: 'off',
    autocapitalize: 'off',
    spellcheck: false,
    'aria-expanded': shown.length > 0,
    'aria-controls': id,
    'aria-activedescendant': active < 0 ? undefined : `${id}-${active}`,
    onKeyDown,
    onClick: () => show(true),
    onBlur: () => show(false),
  };
  const list = html`
    <ul id=${id} role="listbox" tabindex="-1" hidden=${shown.length === 0}
      onMouseDown=${(/** @type {Event} */ event) => event.preventDefault()}>
      ${shown.map(
        (item, index) => html`
          <li id="${id}-${index}" role="option" aria-selected=${index === active}
            onClick=${(/** @type {Event} */ event) => take(event, item)}>${draw(item)}</li>`,
      )}
    </ul>`;
  return { box, list, open, show };
}
