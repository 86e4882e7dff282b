/** @import { ScreenState } from '../screen.ts' */
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Blocks } from './blocks.js';
import { useClient } from './client.js';
import { MessageComposer } from './composer.js';
import { html } from './html.js';

/** @typedef {ScreenState['messages'][number]} Shown */

/** @param {number} replies */
const threadLinkText = (replies) => (replies === 0 ? 'Reply' : `${replies} ${replies > 1 ? 'replies' : 'reply'}`);

/** @param {{ message: Shown, openThread?: (ts: string) => void }} props */
function Message({ message: { ts, author, text, blocks, files, ephemeral }, openThread }) {
  const { screen, act } = useClient();
  const replies = screen.messages.filter(({ threadTs }) => threadTs === ts).length;
  const time = new Date(Number(ts) * 1000).toLocaleTimeString([], { timeStyle: 'short' });
  /** @type {import('./blocks.js').Press} */
  const press = (block, label) => act({ kind: 'click', ts, block, label });
  return html`
    <article class=${ephemeral && 'ephemeral'}>
      <p class="byline"><b>${author}</b> ${time}${ephemeral && ' · Only visible to you'}</p>
      ${blocks.length > 0 ? html`<${Blocks} blocks=${blocks} press=${press} />` : html`<p>${text}</p>`}
      ${files.map(
        (name) =>
          html`<a class="file" download=${name} href="/file?${new URLSearchParams({ as: screen.me, ts, name })}">${name}</a>`,
      )}
      ${
        openThread &&
        !ephemeral &&
        html`<button type="button" class="link" onClick=${() => openThread(ts)}>${threadLinkText(replies)}</button>`
      }
    </article>`;
}

/** @param {{ messages: Shown[], openThread?: (ts: string) => void }} props */
export function Messages({ messages, openThread }) {
  const list = useRef(/** @type {HTMLElement | null} */ (null));
  const last = messages.at(-1);
  // A long answer is read from its top.
  useLayoutEffect(
    () => void list.current?.lastElementChild?.scrollIntoView({ block: 'start' }),
    [last?.ts, last?.text, last?.blocks.length],
  );
  return html`
    <div class="scroll" role="log" tabindex="0" aria-label="Messages" ref=${list}>
      ${messages.length === 0 && html`<p class="notice">Nothing here yet.</p>`}
      ${messages.map((message) => html`<${Message} key=${message.ts} message=${message} openThread=${openThread} />`)}
    </div>`;
}

/** @param {{ parent: Shown, close: () => void }} props */
export function Thread({ parent, close }) {
  const { screen, problem } = useClient();
  const replies = screen.messages.filter(({ threadTs }) => threadTs === parent.ts);
  const closer = useRef(/** @type {HTMLElement | null} */ (null));
  useLayoutEffect(() => {
    const opener = document.activeElement;
    closer.current?.focus();
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  }, []);
  /** @param {KeyboardEvent} event */
  const onKeyDown = (event) => event.key === 'Escape' && close();
  return html`
    <aside aria-label="Thread" onKeyDown=${onKeyDown}>
      <header><h2>Thread</h2><button type="button" ref=${closer} onClick=${close}>Close</button></header>
      <${Messages} messages=${[parent, ...replies]} />
      ${problem && !screen.modal && html`<p class="notice problem" role="alert">${problem}</p>`}
      <${MessageComposer} channel=${parent.channel} thread=${parent.ts} />
    </aside>`;
}
