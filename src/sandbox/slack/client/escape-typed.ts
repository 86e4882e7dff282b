import type { WorkspaceDirectory } from '../workspace/directory.ts';

const MENTION = /(?<![\p{L}\p{N}])[@#][\p{L}\p{N}_.-]*[\p{L}\p{N}_]/gu;

/** What Slack makes of typed text for a command that sets `should_escape`. */
export function escapeCommandText(text: string, { accounts, groups, channels }: WorkspaceDirectory): string {
  const marked = new Map<string, string>();
  for (const { id, name } of accounts.values()) marked.set(`@${name}`, `<@${id}|${name}>`);
  for (const { id, handle } of groups.values()) marked.set(`@${handle}`, `<!subteam^${id}|@${handle}>`);
  for (const { id, name, dmWith, private: hidden } of channels.values()) {
    if (!dmWith) marked.set(`#${name}`, `<#${id}|${hidden ? '' : name}>`);
  }
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(MENTION, (typed) => marked.get(typed) ?? typed);
}

/** The same for a message, in which a person's id comes without their name. */
export const escapeMessageText = (text: string, directory: WorkspaceDirectory): string =>
  escapeCommandText(text, directory).replace(/<(@\w+)\|[^>]*>/g, '<$1>');
