import { createInterface } from 'node:readline';
import { errorMessage } from '../../runtime/error-message.ts';
import { buttonsOf } from '../slack/text.ts';
import { messagesVisibleTo } from '../web/demo-setup.ts';
import type { DemoSimulatorsAndPeople } from './people.ts';
import { personasOf } from './people.ts';
import { printEvent } from './transcript.ts';

/** Lets the visitor go on from the terminal. Returns a function that ends the prompt. */
export function startTerminalPrompt(sandbox: DemoSimulatorsAndPeople): () => void {
  const { slack, channel, first } = sandbox;
  const people = personasOf(sandbox).map(({ person }) => person);
  let me = first;
  console.log(`Or go on here, as ${me.name}. Type a /hid command, a button's label, or "as" and one of:`);
  console.log(`${people.map(({ name }) => name).join(', ')}. Ctrl-C ends the demo.`);

  slack.onChange(({ kind }) => {
    if (kind !== 'modal' || !me.modal) return;
    console.log(`\n${slack.textOf(me.modal)}`);
    printEvent('fill the form in on the page, or give the command its flags instead');
  });

  async function obey(line: string): Promise<void> {
    if (/^\/hid\b/i.test(line)) return void (await me.type(channel, line));
    const person = people.find(({ name }) => line === `as ${name}`);
    if (person) {
      me = person;
      return printEvent(`you are ${me.name}`);
    }
    const labelOn = (labels: string[]) => labels.find((label) => label.toLowerCase() === line.toLowerCase());
    const visible = messagesVisibleTo({ slack, channels: [channel] }, me);
    const message = visible.findLast((each) => labelOn(buttonsOf(each)));
    if (message) await me.click(message, labelOn(buttonsOf(message)) ?? line);
    else if (line) printEvent('that is not a /hid command, a button in sight, or "as" and a name');
  }

  const terminal = createInterface({ input: process.stdin, terminal: false });
  terminal.on('line', (line) => void obey(line.trim()).catch((error: unknown) => printEvent(errorMessage(error))));
  return () => terminal.close();
}
