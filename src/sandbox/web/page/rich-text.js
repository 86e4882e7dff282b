/** @import { InlineElement, RichText } from '../../slack/block-kit/rich-text.ts' */
import { useClient } from './client.js';
import { html } from './html.js';

/** @param {InlineElement} inline @param {Record<string, string>} names */
function wordsOf(inline, names) {
  switch (inline.type) {
    case 'text':
      return inline.text;
    case 'link':
      return inline.text ?? inline.url;
    case 'user':
      return `@${names[inline.user_id] ?? inline.user_id}`;
    case 'usergroup':
      return `@${names[inline.usergroup_id] ?? inline.usergroup_id}`;
    case 'channel':
      return `#${names[inline.channel_id] ?? inline.channel_id}`;
    case 'broadcast':
      return `@${inline.range}`;
    case 'emoji':
      return `:${inline.name}:`;
    case 'date':
      return new Date(inline.timestamp * 1000).toLocaleString([], { dateStyle: 'medium', timeStyle: 'short' });
  }
}

/** @param {{ block: RichText }} props */
export function RichTextBlock({ block }) {
  const { names } = useClient().screen;
  /** @param {{ elements: InlineElement[] }} part */
  const spans = ({ elements }) =>
    elements.map((inline) => {
      const styles = Object.entries(inline.style ?? {}).flatMap(([style, on]) => (on ? [style] : []));
      return html`<span class=${[`is-${inline.type}`, ...styles].join(' ')}>${wordsOf(inline, names)}</span>`;
    });
  return block.elements.map((part) => {
    if (part.type === 'rich_text_section') return html`<p>${spans(part)}</p>`;
    if (part.type === 'rich_text_quote') return html`<blockquote>${spans(part)}</blockquote>`;
    if (part.type === 'rich_text_preformatted') return html`<pre>${spans(part)}</pre>`;
    const items = part.elements.map((item) => html`<li>${spans(item)}</li>`);
    return part.style === 'ordered' ? html`<ol>${items}</ol>` : html`<ul>${items}</ul>`;
  });
}
