/** @import { PageAction } from '../page-actions.ts' */
/** @import { ScreenState } from '../screen.ts' */
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';

/** @typedef {{ screen: ScreenState, problem: string, act: (action: PageAction) => Promise<boolean> }} Client */

export const ClientContext = createContext(/** @type {Client | undefined} */ (undefined));

export function useClient() {
  const client = useContext(ClientContext);
  if (!client) throw new Error('There is no client yet.');
  return client;
}

/** @param {string} person @param {PageAction} action */
export async function sendPageAction(person, action) {
  const headers = { 'content-type': 'application/json' };
  const response = await fetch(`/action?as=${person}`, { method: 'POST', headers, body: JSON.stringify(action) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Actions go one at a time, so that a form is never submitted ahead of what was typed into it. */
let queue = Promise.resolve(true);

/** @param {string} person An id, or nothing for the first persona. @returns {Client | undefined} */
export function useServerConnection(person) {
  const [screen, setScreen] = useState(/** @type {ScreenState | undefined} */ (undefined));
  const [problem, setProblem] = useState('');

  useEffect(() => {
    const events = new EventSource(`/screen?as=${person}`);
    events.onopen = () => setProblem('');
    events.onmessage = ({ data }) => setScreen(JSON.parse(data));
    events.onerror = () => setProblem('The demo has stopped. Start it again, and this page will carry on.');
    return () => events.close();
  }, [person]);

  /** @param {PageAction} action */
  function act(action) {
    setProblem('');
    queue = queue
      .then(() => sendPageAction(person, action))
      .then(
        () => true,
        (error) => {
          setProblem(error.message);
          return false;
        },
      );
    return queue;
  }

  return screen && { screen, problem, act };
}
