import { useEffect, useState } from 'preact/hooks';
import { html } from './html.js';
import { useListbox } from './listbox.js';

/**
 * A select that searches as one types.
 * @param {{ id: string, many: boolean, placeholder: string, chosen: string[],
 *   search: (query: string) => Promise<string[]>, choose: (options: string[]) => unknown }} props
 */
export function SearchableSelect({ id, many, placeholder, chosen, search, choose }) {
  const [query, setQuery] = useState('');
  const [found, setFound] = useState(/** @type {string[] | undefined} */ (undefined));
  const offered = found?.filter((option) => !chosen.includes(option)) ?? [];
  const { box, list, open, show } = useListbox(offered, String, (option) => {
    setQuery('');
    choose(many ? [...chosen, option] : [option]);
  });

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
          (option) => html`
            <button type="button" aria-label="Remove ${option}"
              onClick=${() => choose(chosen.filter((other) => other !== option))}>${option} ×</button>`,
        )}
        <input id=${id} ...${box} value=${query} placeholder=${chosen.length > 0 ? '' : placeholder} onInput=${onInput} />
      </div>
      ${list}
      ${open && found?.length === 0 && html`<p class="context" role="status">Nothing matches.</p>`}
    </div>`;
}
