/** @import { InputBlock } from '../../slack/block-kit/blocks.ts' */
/** @import { ScreenState } from '../screen.ts' */
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { sendPageAction, useClient } from './client.js';
import { html } from './html.js';
import { SearchableSelect } from './searchable-select.js';

/** @typedef {NonNullable<ScreenState['modal']>['inputs'][number]} State */
/**
 * @template {string} Type
 * @typedef {{ id: string, state: State, element: Extract<InputBlock['element'], { type: Type }> }} Props
 */

/** @param {Props<'plain_text_input'>} props */
function TextInput({ id, element, state: { label, values } }) {
  const { act } = useClient();
  const [typed, setTyped] = useState(/** @type {string | undefined} */ (undefined));
  /** @param {{ currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { value } }) => {
    setTyped(value);
    return act({ kind: 'fill', label, text: value });
  };
  return html`<${element.multiline ? 'textarea' : 'input'} id=${id} value=${typed ?? values[0] ?? ''} autocomplete="off"
    placeholder=${element.placeholder?.text} onInput=${onInput} />`;
}

/** @param {Props<'checkboxes' | 'radio_buttons'>} props */
function Ticks({ id, element, state: { label, values } }) {
  const { act } = useClient();
  const [ticked, setTicked] = useState(values);
  const many = element.type === 'checkboxes';
  /** @param {string} text */
  function toggle(text) {
    const options = ticked.includes(text) ? ticked.filter((other) => other !== text) : [...(many ? ticked : []), text];
    setTicked(options);
    return act({ kind: 'choose', label, options });
  }
  return element.options.map(
    ({ text: { text } }) => html`
      <label class="tick">
        <input type=${many ? 'checkbox' : 'radio'} name=${id} checked=${ticked.includes(text)} onChange=${() => toggle(text)} />
        ${text}
      </label>`,
  );
}

/** @param {Props<'file_input'>} props */
function FileInput({ id, state: { label, values } }) {
  const { act } = useClient();
  /** @param {{ currentTarget: HTMLInputElement }} event */
  function onChange({ currentTarget }) {
    const file = currentTarget.files?.[0];
    if (!file) return;
    // Otherwise the browser would say nothing when the same file is chosen again, after it has been corrected.
    currentTarget.value = '';
    const reader = new FileReader();
    reader.onload = () =>
      act({ kind: 'attach', label, name: file.name, base64: String(reader.result).replace(/^.*,/, '') });
    reader.readAsDataURL(file);
  }
  const remove = () => act({ kind: 'pick', label, values: [] });
  return html`
    <input id=${id} type="file" onChange=${onChange} />
    ${values.map(
      (name) => html`
        <p class="context">Uploaded ${name} <button type="button" class="link" onClick=${remove}>Remove</button></p>`,
    )}`;
}

/** @param {Props<`${string}_select`>} props */
function Select({ id, element, state: { label, values, selected } }) {
  const { screen, act } = useClient();
  const shared = { id, many: element.type.startsWith('multi_'), placeholder: element.placeholder?.text ?? 'Choose' };
  if (/static|external/.test(element.type)) {
    /** @param {string} query */
    const search = (query) => sendPageAction(screen.me, { kind: 'search', label, query });
    /** @param {string[]} picked */
    const choose = (picked) => act({ kind: 'pick', label, values: picked });
    return html`<${SearchableSelect} ...${shared} chosen=${selected} search=${search} choose=${choose} />`;
  }
  /** @param {string} value */
  const optionFor = (value) => ({ value, text: screen.names[value] ?? value });
  const known = Object.keys(screen.names).filter((each) => each.startsWith('U') || !element.type.includes('users'));
  /** @param {string} query */
  const search = async (query) => known.map(optionFor).filter(({ text }) => text.includes(query.toLowerCase()));
  /** @param {string[]} ids */
  const choose = (ids) => act({ kind: 'choose-ids', label, ids });
  return html`<${SearchableSelect} ...${shared} chosen=${values.map(optionFor)} search=${search} choose=${choose} />`;
}

/** @type {Record<string, unknown>} */
const CONTROLS = { plain_text_input: TextInput, checkboxes: Ticks, radio_buttons: Ticks, file_input: FileInput };

/** @param {{ block: InputBlock, state: State }} props */
export function Input({ block: { element, optional, hint }, state }) {
  const id = useId();
  const error = useRef(/** @type {HTMLElement | null} */ (null));
  useLayoutEffect(() => void error.current?.scrollIntoView({ block: 'nearest' }), [state.error]);
  return html`
    <div class="input">
      <label for=${id}><b>${state.label}</b>${optional && ' (optional)'}</label>
      <${CONTROLS[element.type] ?? Select} id=${id} element=${element} state=${state} />
      ${hint && html`<p class="context">${hint.text}</p>`}
      ${state.error && html`<p class="problem" role="alert" ref=${error}>${state.error}</p>`}
    </div>`;
}
