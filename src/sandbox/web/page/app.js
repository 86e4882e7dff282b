import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Blocks } from './blocks.js';
import { ClientContext, useClient, useServerConnection } from './client.js';
import { MessageComposer } from './composer.js';
import { html } from './html.js';
import { Messages, Thread } from './messages.js';
import { Modal } from './modal.js';
import { HOME_TAB_INDEX, Sidebar } from './sidebar.js';

function Home() {
  const { screen, act } = useClient();
  useEffect(() => void act({ kind: 'open-home' }), [screen.me]);
  /** @type {import('./blocks.js').Press} */
  const press = (block, label) => act({ kind: 'click-home', block, label });
  return html`<div class="scroll"><div class="home"><${Blocks} blocks=${screen.home ?? []} press=${press} /></div></div>`;
}

function App() {
  const [person, setPerson] = useState('');
  // An index among the channels, since each persona's direct messages have another id.
  const [place, setPlace] = useState(0);
  const [thread, setThread] = useState('');
  const client = useServerConnection(person);
  if (!client) return html`<p class="notice">Connecting…</p>`;

  const { screen, problem } = client;
  const channel = place === HOME_TAB_INDEX ? undefined : screen.channels[place];
  const posts = screen.messages.filter((message) => message.channel === channel?.id && !message.threadTs);
  const parent = posts.find(({ ts }) => ts === thread);
  return html`
    <${ClientContext.Provider} value=${client}>
      <${Sidebar} place=${place} go=${setPlace} become=${setPerson} />
      <main class=${parent && 'behind'}>
        <header><h2>${channel?.title ?? 'Home'}</h2></header>
        ${channel ? html`<${Messages} key=${screen.me + channel.id} messages=${posts} openThread=${setThread} />` : html`<${Home} />`}
        ${screen.hold && html`<p class="notice" role="status">${screen.hold}</p>`}
        ${problem && !screen.modal && !parent && html`<p class="notice problem" role="alert">${problem}</p>`}
        ${channel && html`<${MessageComposer} channel=${channel.id} />`}
      </main>
      ${parent && html`<${Thread} key=${parent.ts} parent=${parent} close=${() => setThread('')} />`}
      ${screen.modal && !screen.hold && html`<${Modal} key=${screen.modal.id} modal=${screen.modal} />`}
    <//>`;
}

render(html`<${App} />`, document.body);
