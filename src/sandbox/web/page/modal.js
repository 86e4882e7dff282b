/** @import { InputBlock } from '../../slack/block-kit/blocks.ts' */
/** @import { ScreenState } from '../screen.ts' */
import { Blocks } from './blocks.js';
import { useClient } from './client.js';
import { Dialog } from './dialog.js';
import { html } from './html.js';
import { Input } from './inputs.js';

/** @param {{ modal: NonNullable<ScreenState['modal']> }} props */
export function Modal({ modal: { title, submit, close, blocks, inputs } }) {
  const { act, problem } = useClient();
  /** @type {import('./blocks.js').Press} */
  const press = (_, label) => act({ kind: 'click-modal', label });
  /** @param {InputBlock} block */
  const input = (block) =>
    html`<${Input} key=${block.block_id} block=${block} state=${inputs.find(({ id }) => id === block.block_id)} />`;
  return html`
    <${Dialog} title=${title} submit=${submit} close=${close} problem=${problem}
      onSubmit=${() => act({ kind: 'submit' })} onClose=${() => act({ kind: 'close' })}>
      <${Blocks} blocks=${blocks} press=${press} input=${input} />
    <//>`;
}
