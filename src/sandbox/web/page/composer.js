/** @import { SuggestedCommand } from '../demo-setup.ts' */
import { useEffect, useState } from 'preact/hooks';
import { useClient } from './client.js';
import { html } from './html.js';
import { useListbox } from './listbox.js';

/** Those that hold every typed word, or else the one whose arguments are being typed. @param {SuggestedCommand[]} all @param {string} typed */
function matching(all, typed) {
  const words = typed.toLowerCase().split(/\s+/);
  const found = all.filter(({ line }) => words.every((word) => line.includes(word)));
  return found.length > 0 ? found : all.filter(({ line }) => typed.startsWith(line));
}

/** `thread` is the message that it replies to. @param {{ channel: string, thread?: string }} props */
export function MessageComposer({ channel, thread }) {
  const { screen, act } = useClient();
  const [typed, setTyped] = useState('');
  const [suggestions, setSuggestions] = useState(/** @type {SuggestedCommand[]} */ ([]));
  useEffect(() => void fetch('/suggestions').then(async (response) => setSuggestions(await response.json())), []);
  const { box, list, show } = useListbox(
    thread ? [] : matching(suggestions, typed),
    ({ usage, summary }) => html`<b>${usage}</b><span class="context">${summary}</span>`,
    ({ line }) => typed.startsWith(line) || setTyped(line),
  );

  /** @param {{ currentTarget: HTMLInputElement }} event */
  function onInput(event) {
    setTyped(event.currentTarget.value);
    show(true);
  }

  /** @param {Event} event */
  async function onSubmit(event) {
    event.preventDefault();
    if (!typed.trim()) return;
    setTyped('');
    show(false);
    if (!(await act({ kind: 'type', channel, thread, line: typed.trim() }))) setTyped(typed);
  }

  const [label, placeholder] = thread
    ? ['Reply', 'Reply, as in @hidbot show']
    : ['Command', 'Type / for commands, or mention @hidbot'];
  const disabled = Boolean(screen.hold);
  return html`
    <form class="composer" onSubmit=${onSubmit}>
      ${list}
      <input ...${box} aria-label=${label} placeholder=${placeholder} value=${typed} disabled=${disabled}
        onInput=${onInput} />
      <button type="submit" class="primary" disabled=${disabled}>Send</button>
    </form>`;
}
