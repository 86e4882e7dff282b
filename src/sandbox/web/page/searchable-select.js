/** @import { PageOption } from '../screen.ts' */
import { useEffect, useState } from 'preact/hooks';
import { html } from './html.js';
import { useListbox } from './listbox.js';

/**
 * A select that searches as one types.
 * @param {{ id: string, many: boolean, placeholder: string, chosen: PageOption[],
 *   search: (query: string) => Promise<PageOption[]>, choose: (values: string[]) => unknown }} props
 */
export function SearchableSelect({ id, many, placeholder, chosen, search, choose }) {
  const [query, setQuery] = useState('');
  const [found, setFound] = useState(/** @type {PageOption[] | undefined} */ (undefined));
  const values = chosen.map(({ value }) => value);
  const offered = found?.filter(({ value }) => !values.includes(value)) ?? [];
  const { box, list, open, show } = useListbox(
    offered,
    ({ text, detail }) => html`<span>${text}</span>${detail && html`<span class="context">${detail}</span>`}`,
    ({ value }) => {
      setQuery('');
      setFound(undefined);
      choose(many ? [...values, value] : [value]);
    },
  );

  useEffect(() => {
    let current = true;
    if (open)
      search(query).then(
        (options) => current && setFound(options),
        () => current && setFound([]),
      );
    return () => {
      current = false;
    };
  }, [query, open]);

  /** @param {{ currentTarget: HTMLInputElement }} event */
  function onInput(event) {
    setQuery(event.currentTarget.value);
    show(true);
  }

  return html`
    <div class="picker">
      <div class="chosen">
        ${chosen.map(
          ({ value, text }) => html`
            <button type="button" aria-label="Remove ${text}"
              onClick=${() => choose(values.filter((other) => other !== value))}>${text} ×</button>`,
        )}
        <input id=${id} ...${box} value=${query} placeholder=${chosen.length > 0 ? '' : placeholder} onInput=${onInput} />
      </div>
      ${list}
      ${open && found?.length === 0 && html`<p class="context" role="status">Nothing matches.</p>`}
    </div>`;
}
