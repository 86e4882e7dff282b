import htm from 'htm';
import { h } from 'preact';

// htm's types describe its CommonJS build, which nests the default export.
export const html = /** @type {typeof htm.default} */ (/** @type {unknown} */ (htm)).bind(h);
