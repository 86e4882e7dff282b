import { parse } from 'lossless-json';
import { z } from 'zod';
import { truncate } from '../text/words.ts';
import { HidOutcomeUnknown, HidRefused, HTTP_STATUS_EXPLANATIONS } from './errors.ts';
import type { SecretRedactor } from './redaction.ts';
import { fillMessageParameters, hidTextSchema, messageParametersSchema } from './reply-values.ts';
import type { HttpReply } from './transport.ts';

const errorBody = z.object({
  message: z.union([
    z
      .object({ text: hidTextSchema, parameters: messageParametersSchema })
      .transform((said) => fillMessageParameters(said.text, said.parameters)),
    hidTextSchema,
  ]),
  messageParameters: messageParametersSchema,
});

// File pool ids can be bare numbers of 19 digits, which JSON.parse would round. The slower parser is only for those.
const LONG_NUMBER = /[:,[]\s*-?\d{16,}\s*[,\]}]/;
// This rules most replies out in a third of the time, as V8 skips ahead only for digits that are spelled out.
const END_OF_LONG_NUMBER = new RegExp(`${'\\d'.repeat(16)}\\s*[,\\]}]`);
const exactly = (digits: string): number | string =>
  /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits)) ? digits : Number(digits);

function jsonOf(reply: Pick<HttpReply, 'status' | 'text'>): unknown {
  try {
    const hasLongNumber = END_OF_LONG_NUMBER.test(reply.text) && LONG_NUMBER.test(reply.text);
    return hasLongNumber ? parse(reply.text, null, exactly) : JSON.parse(reply.text);
  } catch {
    return undefined;
  }
}

function causeOf(reply: Pick<HttpReply, 'status' | 'text'>, redactor: SecretRedactor): string {
  const body = errorBody.safeParse(redactor.redacted(jsonOf(reply))).data;
  const said = body && truncate(fillMessageParameters(body.message, body.messageParameters), 500).replace(/\.$/, '');
  const meaning = HTTP_STATUS_EXPLANATIONS[reply.status];
  const aboutRoles = reply.status === 401 || reply.status === 403;
  return `${(aboutRoles ? meaning : said || meaning) ?? 'it gave no reason'} (HTTP ${reply.status}).`;
}

/** The JSON in a good reply, or undefined for one with no content. Anything else throws. */
export function parseReply(
  reply: Pick<HttpReply, 'status' | 'text'>,
  redactor: SecretRedactor,
  holds: 'words' | 'data' = 'words',
): unknown {
  if (reply.status >= 400 && reply.status < 500)
    throw new HidRefused(reply.status, `HID refused: ${causeOf(reply, redactor)}`);
  // A server error or a redirect can follow work that was done, and a proxy can send either in HID's place.
  if (reply.status >= 300)
    throw new HidOutcomeUnknown(`HID failed to answer: ${causeOf(reply, redactor)}`, reply.status < 500);
  if (reply.text.trim() === '') return undefined;

  const content = jsonOf(reply);
  if (content === undefined) {
    throw new HidOutcomeUnknown("HID's reply is not JSON: check that HID_URL names HID and not a proxy's page.", true);
  }
  return holds === 'words' ? redactor.redacted(content) : content;
}
