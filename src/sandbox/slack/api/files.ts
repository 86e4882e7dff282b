import { z } from 'zod';
import { parseMessage } from '../limits.ts';
import { SlackApiError } from '../refusal.ts';
import { defineWebApiMethod, requireVisibleChannel } from './method.ts';

const terms = { scope: 'files:write', perMinute: 100 };
const optional = z.string().optional();

export const fileMethods = {
  'files.getUploadURLExternal': defineWebApiMethod(
    terms,
    { filename: z.string().min(1), length: z.coerce.number().int().min(1) },
    ({ files }, { filename, length }) => files.beginUpload(filename, length),
  ),

  'files.completeUploadExternal': defineWebApiMethod(
    terms,
    {
      files: z.array(z.object({ id: z.string(), title: optional })).min(1),
      // Unlike chat.postMessage, this takes no person's id in place of their DM's.
      channel_id: z
        .string()
        .regex(/^[CGDZ][A-Z0-9]{8,}$/)
        .optional(),
      thread_ts: optional,
      initial_comment: optional,
    },
    (workspace, args) => {
      const channel = args.channel_id ? requireVisibleChannel(workspace, args.channel_id) : undefined;
      if (channel && !channel.botIsMember) throw new SlackApiError('not_in_channel');
      if (channel?.archived) throw new SlackApiError('is_archived');
      const comment = args.initial_comment ? parseMessage({ text: args.initial_comment }) : { text: '', blocks: [] };
      const stored = args.files.map(({ id }) => workspace.files.completeUpload(id));
      const files = stored.map(({ name, bytes }) => ({ name, content: bytes.toString() }));
      if (channel) workspace.messageStore.post(comment, { channel: channel.id, threadTs: args.thread_ts, files });
      return { files: stored.map((file) => workspace.files.onTheWire(file)) };
    },
  ),
};
