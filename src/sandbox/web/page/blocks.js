/** @import { Block, InputBlock } from '../../slack/block-kit/blocks.ts' */
/** @import { InteractiveElement } from '../../slack/block-kit/elements.ts' */
import { useState } from 'preact/hooks';
import { Dialog } from './dialog.js';
import { ChartFigure, TableFigure } from './figures.js';
import { html } from './html.js';
import { RichTextBlock } from './rich-text.js';

/** @typedef {(block: string, label: string) => unknown} Press */

/** @param {{ element: InteractiveElement, press: (label: string) => unknown }} props */
function Action({ element, press }) {
  const [asking, setAsking] = useState(false);
  if (element.type === 'static_select') {
    const placeholder = element.placeholder?.text;
    /** @param {Event & { currentTarget: HTMLSelectElement }} event */
    const choose = ({ currentTarget }) => press(currentTarget.value);
    return html`
      <select aria-label=${placeholder} onChange=${choose}>
        <option value="" selected disabled>${placeholder}</option>
        ${element.options?.map(({ text }) => html`<option>${text.text}</option>`)}
      </select>`;
  }
  if (element.type !== 'button') return html`<span class="context">The demo cannot draw a ${element.type} here.</span>`;
  const { text, style, confirm } = element;
  const agree = () => {
    setAsking(false);
    press(text.text);
  };
  return html`
    <button type="button" class=${style} onClick=${confirm ? () => setAsking(true) : agree}>${text.text}</button>
    ${
      asking &&
      confirm &&
      html`<${Dialog} title=${confirm.title.text} submit=${confirm.confirm.text} close=${confirm.deny.text}
        onSubmit=${agree} onClose=${() => setAsking(false)}><p>${confirm.text.text}</p><//>`
    }`;
}

/** @param {{ blocks: Block[], press: Press, input?: (block: InputBlock) => unknown }} props */
export function Blocks({ blocks, press, input }) {
  /** @param {Block} block */
  function draw(block) {
    /** @param {InteractiveElement} element */
    const action = (element) =>
      html`<${Action} element=${element} press=${(/** @type {string} */ label) => press(block.block_id, label)} />`;
    switch (block.type) {
      case 'header':
        return html`<h3>${block.text.text}</h3>`;
      case 'divider':
        return html`<hr />`;
      case 'context':
        return html`<p class="context">${block.elements.map(({ text }) => text).join('  ')}</p>`;
      case 'section':
        return html`
          <div class="section">
            <div>${[block.text ?? [], block.fields ?? []].flat().map(({ text }) => html`<p>${text}</p>`)}</div>
            ${block.accessory && action(block.accessory)}
          </div>`;
      case 'actions':
        return html`<div class="actions">${block.elements.map(action)}</div>`;
      case 'rich_text':
        return html`<${RichTextBlock} block=${block} />`;
      case 'table':
        return html`<${TableFigure} block=${block} />`;
      case 'data_visualization':
        return html`<${ChartFigure} block=${block} />`;
      case 'input':
        return input?.(block);
    }
  }
  return html`<div class="blocks">${blocks.map(draw)}</div>`;
}
