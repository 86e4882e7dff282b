import { useState } from 'preact/hooks';
import { useClient } from './client.js';
import { html } from './html.js';

export const HOME_TAB_INDEX = -1;

/** @param {{ place: number, go: (place: number) => void, become: (person: string) => void }} props */
export function Sidebar({ place, go, become }) {
  const { screen, act } = useClient();
  const [open, setOpen] = useState(() => matchMedia('(min-width: 761px)').matches);
  const places = [
    ...screen.channels.map(({ title }, index) => ({ title, index })),
    { title: 'Home', index: HOME_TAB_INDEX },
  ];
  /** @param {{ currentTarget: HTMLSelectElement }} event */
  const onChange = (event) => become(event.currentTarget.value);
  /** @param {{ currentTarget: HTMLDetailsElement }} event */
  const onToggle = (event) => setOpen(event.currentTarget.open);
  return html`
    <div class="sidebar">
      <div class="brand">
        <h1>hidbot demo</h1>
        <p>A simulation: the bot is real, Slack and the storage are not.</p>
      </div>
      <div class="persona">
        <label for="persona">You are</label>
        <select id="persona" onChange=${onChange}>
          ${screen.personas.map(({ id, role }) => html`<option value=${id} selected=${id === screen.me}>${role}</option>`)}
        </select>
      </div>
      <nav aria-label="Places">
        ${places.map(
          ({ title, index }) =>
            html`<button type="button" aria-current=${index === place} onClick=${() => go(index)}>${title}</button>`,
        )}
      </nav>
      <details open=${open} onToggle=${onToggle}>
        <summary>Break something</summary>
        <div class="faults">
          ${screen.faults.map(
            ({ label, broken }, index) => html`
              <button type="button" class=${broken && 'broken'} disabled=${Boolean(screen.hold)}
                onClick=${() => act({ kind: 'fault', index })}>${label}</button>`,
          )}
        </div>
      </details>
      <div class="tips">
        <p>Type <b>/hid</b> for the menu.</p>
        <p>Nobody approves their own request. To approve one, become the other storage admin.</p>
      </div>
    </div>`;
}
